// The whole scene in small, with the part that is in the window. A click goes there.
import type { JSX, Ref, TargetedPointerEvent } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Box, Point } from '../graph/geometry.js';
import type { Highlight } from '../graph/highlight.js';
import type { Scene } from '../graph/scene.js';

interface Props {
  scene: Scene;
  bounds: Box;
  highlight: Highlight;
  isShown: boolean;
  /** The camera moves this rectangle, which saves a render for each frame of a drag. */
  windowRef: Ref<SVGRectElement>;
  onPick(point: Point): void;
}

const outline = (boxes: Box[]): string =>
  boxes.map(({ x, y, width, height }) => `M${x} ${y}h${width}v${height}h${-width}z`).join('');

export function Minimap(props: Props): JSX.Element {
  const { scene, bounds, highlight, isShown, windowRef, onPick } = props;
  const all = useMemo(() => outline([...scene.boxes.values()]), [scene]);
  const marked = outline([...highlight.nodes.keys()].flatMap((key) => scene.boxes.get(key) ?? []));
  const pick = (event: TargetedPointerEvent<SVGSVGElement>): void => {
    if (event.buttons === 0) return;
    const toScene = event.currentTarget.getScreenCTM()?.inverse();
    onPick(new DOMPoint(event.clientX, event.clientY).matrixTransform(toScene));
  };
  return (
    <svg
      class={isShown ? 'minimap' : 'minimap unneeded'}
      aria-hidden="true"
      viewBox={`${bounds.x} ${bounds.y} ${bounds.width} ${bounds.height}`}
      onPointerDown={pick}
      onPointerMove={pick}
    >
      <path d={all} />
      <path class="marked" d={marked} />
      <rect ref={windowRef} />
    </svg>
  );
}

// The graph, with its mouse and keyboard controls.
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Item, Stop } from '../../data.js';
import { DIRECTIONS, nextNode } from '../graph/directions.js';
import { boundsOf, type Box, type Point } from '../graph/geometry.js';
import { highlightOf } from '../graph/highlight.js';
import type { Scene } from '../graph/scene.js';
import type { Model } from '../model.js';
import { kindName } from '../words.js';
import { Drawing, looksOf } from './drawing.js';
import { Minimap } from './minimap.js';
import { ArrowHeads } from './shapes.js';
import { useCamera } from './use-camera.js';
import { useClicks } from './use-clicks.js';

const ZOOM_STEP = 1.3;
const CURSOR_GAP = 4;
const HINT = 'In the graph, the arrow keys move, Enter selects, and Enter again opens.';

interface Props {
  model: Model;
  scene: Scene;
  selected: Item | undefined;
  stop: Stop | undefined;
  onSelect(item: Item): void;
  onOpen(item: Item): void;
}

export function Canvas({ model, scene, selected, stop, onSelect, onOpen }: Props): JSX.Element {
  const bounds = useMemo(() => boundsOf(scene.boxes.values()), [scene]);
  const looks = useMemo(() => looksOf(model, scene, stop), [model, scene, stop]);
  const highlight = useMemo(() => highlightOf(model, scene, selected), [model, scene, selected]);
  const handles = useCamera(scene, bounds, highlight);
  const { camera, chosen } = handles;

  // The keyboard's cursor starts again at each new scene or selection.
  const [moved, setMoved] = useState<{ key: string; since: unknown }>();
  const movedTo = moved?.since === highlight ? moved.key : undefined;
  const cursor =
    looks.get(movedTo ?? highlight.centre ?? scene.anchor ?? '') ?? looks.values().next().value;

  const choose = (item: Item): void => {
    chosen.current = item.key;
    onSelect(model.targetOf(item));
  };
  const moveCursor = (direction: Point): void => {
    const boxes = [...looks].map(([key, { box }]): [string, Box] => [key, box]);
    const next = looks.get((cursor && nextNode(boxes, cursor.box, direction)) ?? '');
    if (!next) return;
    setMoved({ key: next.item.key, since: highlight });
    camera.current?.reveal(next.box);
  };
  const zoomIn = (): void => camera.current?.zoomBy(ZOOM_STEP);
  const zoomOut = (): void => camera.current?.zoomBy(1 / ZOOM_STEP);
  const fit = (): void => camera.current?.fit(bounds);
  const enter = (): void => cursor && (cursor.item === selected ? onOpen : choose)(cursor.item);
  const commands = new Map<string, () => void>([
    ...[...DIRECTIONS].map(([key, direction]) => [key, () => moveCursor(direction)] as const),
    ['Enter', enter],
    ['+', zoomIn],
    ['=', zoomIn],
    ['-', zoomOut],
    ['0', fit],
  ]);
  const onKeyDown = (event: KeyboardEvent): void => {
    const command = commands.get(event.key);
    if (!command || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    command();
  };
  const onClick = useClicks(model, choose, (item) => onOpen(model.targetOf(item)));
  const spoken = (item: Item): string =>
    [item.name, kindName(model, item), highlight.nodes.get(item.key)?.tag]
      .filter(Boolean)
      .join(', ');

  return (
    <>
      <div class="canvas">
        <svg
          ref={handles.svg}
          class="graph"
          role="application"
          aria-label={`Graph: ${scene.title}`}
          aria-describedby="hint"
          tabindex={0}
          onKeyDown={onKeyDown}
          onClick={onClick}
        >
          <ArrowHeads />
          <g ref={handles.world} aria-hidden="true">
            <Drawing scene={scene} looks={looks} highlight={highlight} bounds={bounds} />
            {cursor && <rect class="cursor" {...around(cursor.box)} />}
          </g>
        </svg>
        <p class="spoken" aria-live="polite">
          {cursor && spoken(cursor.item)}
        </p>
        <Minimap
          scene={scene}
          bounds={bounds}
          highlight={highlight}
          isShown={!handles.showsAll}
          windowRef={handles.minimapWindow}
          onPick={(point) => camera.current?.panTo(point)}
        />
      </div>
      <div class="status">
        <p id="hint">{scene.caption ?? HINT}</p>
        <button aria-label="Zoom out" onClick={zoomOut}>
          −
        </button>
        <button aria-label="Zoom in" onClick={zoomIn}>
          +
        </button>
        <button onClick={fit}>Fit</button>
      </div>
    </>
  );
}

const around = ({ x, y, width, height }: Box): Box => ({
  x: x - CURSOR_GAP,
  y: y - CURSOR_GAP,
  width: width + 2 * CURSOR_GAP,
  height: height + 2 * CURSOR_GAP,
});

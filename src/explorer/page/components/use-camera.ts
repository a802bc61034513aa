// Keeps the camera on what matters as the scene and the selection change.
import type { RefObject } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Camera } from '../graph/camera.js';
import { boundsOf, encloses, type Box } from '../graph/geometry.js';
import type { Highlight } from '../graph/highlight.js';
import type { Scene } from '../graph/scene.js';

export interface CameraHandles {
  camera: RefObject<Camera | null>;
  svg: RefObject<SVGSVGElement | null>;
  /** The group that the camera transforms. */
  world: RefObject<SVGGElement | null>;
  minimapWindow: RefObject<SVGRectElement | null>;
  /** The key of the node that was last chosen in the graph itself. Choosing it keeps the zoom. */
  chosen: RefObject<string | undefined>;
  showsAll: boolean;
}

export function useCamera(scene: Scene, bounds: Box, highlight: Highlight): CameraHandles {
  const camera = useRef<Camera | null>(null);
  const svg = useRef<SVGSVGElement | null>(null);
  const world = useRef<SVGGElement | null>(null);
  const minimapWindow = useRef<SVGRectElement | null>(null);
  const chosen = useRef<string | undefined>(undefined);
  const framed = useRef<Scene | undefined>(undefined);
  const latestBounds = useRef(bounds);
  const [showsAll, setShowsAll] = useState(true);
  latestBounds.current = bounds;

  useLayoutEffect(() => {
    if (!svg.current) return undefined;
    const created = new Camera(svg.current, (transform, visible) => {
      world.current?.setAttribute('transform', transform);
      for (const [name, value] of Object.entries(visible)) {
        minimapWindow.current?.setAttribute(name, String(value));
      }
      setShowsAll(encloses(visible, latestBounds.current));
    });
    camera.current = created;
    // Zooming by 1 moves nothing, and reports the window's new size.
    const observer = new ResizeObserver(() => created.zoomBy(1));
    observer.observe(svg.current);
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    const isNewScene = framed.current !== scene;
    const centre = scene.boxes.get(highlight.centre ?? '');
    const wasChosenHere = !isNewScene && chosen.current === highlight.centre;
    framed.current = scene;
    chosen.current = undefined;
    if (centre && wasChosenHere) {
      camera.current?.reveal(centre);
    } else if (centre) {
      const marked = [...highlight.nodes.keys()].flatMap((key) => scene.boxes.get(key) ?? []);
      camera.current?.frame([bounds, boundsOf(marked)], centre);
    } else if (isNewScene) {
      camera.current?.frame([bounds], scene.boxes.get(scene.anchor ?? ''));
    }
  }, [scene, bounds, highlight]);

  return { camera, svg, world, minimapWindow, chosen, showsAll };
}

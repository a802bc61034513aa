// The two layers of the graph. A selection redraws only the upper one, so that its cost does not
// grow with the scene.
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Stop } from '../../data.js';
import type { Box } from '../graph/geometry.js';
import type { Highlight } from '../graph/highlight.js';
import { edgeId, type DrawnEdge, type Scene } from '../graph/scene.js';
import type { Model } from '../model.js';
import { Arrow, Node, type NodeLook } from './shapes.js';

/** By key: the nodes that exist at the slider's stop. */
export function looksOf(model: Model, scene: Scene, stop: Stop | undefined): Map<string, NodeLook> {
  const changes = new Map(stop?.changes);
  const present = new Set(stop?.present);
  const exists = (key: string): boolean => present.has(key) || changes.has(key);
  const looks = new Map<string, NodeLook>();
  for (const [key, box] of scene.boxes) {
    const item = model.get(key);
    if (!item) continue;
    const parts = item.kind === 'library' ? model.membersOf(key) : [item];
    if (stop && !parts.some((part) => exists(part.key))) continue;
    const problems = [item, ...model.membersOf(key)].flatMap((each) => model.problemsOf(each.key));
    const worst = (['error', 'warning'] as const).find((level) =>
      problems.some(({ sign }) => sign === level),
    );
    // A definition that a later step removes is still a bean at this stop.
    const isStillBean = item.kind === 'absent' && present.has(key);
    looks.set(key, {
      item,
      box,
      ...(isStillBean
        ? { kind: 'bean', note: 'removed later', sign: undefined }
        : { kind: item.kind, note: item.note, sign: item.sign ?? worst }),
      isOutside: scene.container !== undefined && item.container !== scene.container,
      change: changes.get(key),
    });
  }
  return looks;
}

interface Props {
  scene: Scene;
  looks: Map<string, NodeLook>;
  highlight: Highlight;
  bounds: Box;
}

/** The veil reaches this far beyond the nodes, to cover the edges around them. */
const VEIL_MARGIN = 400;

export function Drawing({ scene, looks, highlight, bounds }: Props): JSX.Element {
  const isDrawn = ({ from, to }: DrawnEdge): boolean => looks.has(from) && looks.has(to);
  const base = useMemo(
    () =>
      !scene.isAllHighlight && (
        <g class="base">
          {scene.edges.filter(isDrawn).map((edge) => (
            <Arrow key={edgeId(edge)} edge={edge} />
          ))}
          {[...scene.boxes].map(([key, box]) => {
            const look = looks.get(key);
            return look ? (
              <Node key={key} look={look} />
            ) : (
              <rect key={key} class="later" {...box} />
            );
          })}
        </g>
      ),
    [scene, looks],
  );
  return (
    <>
      {base}
      {highlight.nodes.size > 0 && (
        <g class="highlight">
          <rect
            class="veil"
            x={bounds.x - VEIL_MARGIN}
            y={bounds.y - VEIL_MARGIN}
            width={bounds.width + 2 * VEIL_MARGIN}
            height={bounds.height + 2 * VEIL_MARGIN}
          />
          {highlight.edges.filter(isDrawn).map((edge) => (
            <Arrow key={edgeId(edge)} edge={edge} role={edge.role} />
          ))}
          {[...highlight.nodes].map(([key, mark]) => {
            const look = looks.get(key);
            return look && <Node key={key} look={look} mark={mark} />;
          })}
        </g>
      )}
    </>
  );
}

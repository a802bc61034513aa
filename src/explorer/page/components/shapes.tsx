// The SVG of one node and of one edge.
import type { JSX } from 'preact';
import type { Item, Sign } from '../../data.js';
import type { Box } from '../graph/geometry.js';
import type { Mark, Role } from '../graph/highlight.js';
import type { DrawnEdge } from '../graph/scene.js';
import { fitted, NODE, textWidth } from '../graph/text.js';
import { SIGNS } from '../words.js';

const HEADS = ['plain', 'broken', 'chain', 'needs', 'needed-by', 'subject'];
const TAG = { height: 14, padding: 5, inset: 8, rise: 9 };

/** `kind` and `note` are the item's, unless they were different at the slider's stop. */
export interface NodeLook extends Pick<Item, 'kind' | 'note'> {
  item: Item;
  box: Box;
  sign: Sign | undefined;
  /** Set if it is drawn in an open module without being a member of it. */
  isOutside: boolean;
  /** What the slider's current stop did to it. */
  change?: string;
}

export function Node({ look, mark }: { look: NodeLook; mark?: Mark }): JSX.Element {
  const { item, kind, note, box, sign, isOutside, change } = look;
  const { name } = item;
  const room = box.width - 2 * NODE.padding;
  const classes = ['node', kind, mark?.role, isOutside && 'outside', change && 'changed'];
  const tag = change ?? mark?.tag;
  return (
    <g
      class={classes.filter(Boolean).join(' ')}
      transform={`translate(${box.x} ${box.y})`}
      data-key={item.key}
    >
      <title>{note ? `${name}\n${note}` : name}</title>
      <rect width={box.width} height={box.height} />
      <text class="name" x={NODE.padding} y={note ? 18 : 25}>
        {fitted(name, 'name', room)}
      </text>
      {note && (
        <text class="note" x={NODE.padding} y={32}>
          {fitted(note, 'note', room)}
        </text>
      )}
      {sign && (
        <g class={`badge ${sign}`}>
          <circle r={8} />
          <text y={4}>{SIGNS[sign].symbol}</text>
        </g>
      )}
      {tag && <Tag text={tag} right={box.width - TAG.inset} />}
    </g>
  );
}

function Tag({ text, right }: { text: string; right: number }): JSX.Element {
  const width = textWidth(text, 'note') + 2 * TAG.padding;
  return (
    <g class="tag" transform={`translate(${right - width} ${-TAG.rise})`}>
      <rect width={width} height={TAG.height} />
      <text x={TAG.padding} y={10.5}>
        {text}
      </text>
    </g>
  );
}

export function Arrow({ edge, role }: { edge: DrawnEdge; role?: Role }): JSX.Element {
  const { path, style, label, labelAt } = edge;
  const head = style === 'broken' ? style : (role ?? 'plain');
  return (
    <g class={['edge', style, role].filter(Boolean).join(' ')}>
      <path d={path} marker-end={`url(#arrow-${head})`} />
      {label && labelAt && (
        <text x={labelAt.x} y={labelAt.y + 4}>
          {label}
        </text>
      )}
    </g>
  );
}

export const ArrowHeads = (): JSX.Element => (
  <defs>
    {HEADS.map((head) => (
      <marker
        key={head}
        id={`arrow-${head}`}
        class={head}
        markerUnits="userSpaceOnUse"
        markerWidth={9}
        markerHeight={8}
        refX={8}
        refY={4}
        orient="auto"
      >
        <path d="M0 0L9 4L0 8z" />
      </marker>
    ))}
  </defs>
);

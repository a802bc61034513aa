import type { Graph, GraphEdge, GraphNode } from '../../queries/graph.js';
import { COLOURS } from './colours.js';

/** In Graphviz, `\` starts an escape sequence and `&` starts an entity. */
const escape = (text: string): string => text.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');

export function graphAsDot({ title, nodes, edges, caption }: Graph): string[] {
  // Generate node ids, so that the user's text appears only in quoted, escaped strings.
  const ids = new Map(nodes.map(({ id }, index) => [id, `n${index}`]));
  return [
    `digraph "${escape(title)}" {`,
    '  graph [rankdir=LR, nodesep=0.16, ranksep=0.7, pad=0.2];',
    ...(caption ? [`  graph [label="${caption}", fontname="Helvetica", fontsize=10];`] : []),
    `  node [shape=box, style="rounded,filled", fontname="Helvetica", fontsize=11, height=0.3, margin="0.2,0.04", color="${COLOURS.line}", fontcolor="${COLOURS.text}"];`,
    `  edge [color="${COLOURS.line}", arrowsize=0.6];`,
    ...nodes.map((node) => `  ${ids.get(node.id)} [${nodeAttributes(node).join(', ')}];`),
    ...edges.map((edge) => {
      const attributes = edgeAttributes(edge).join(', ');
      return `  ${ids.get(edge.from)} -> ${ids.get(edge.to)}${attributes && ` [${attributes}]`};`;
    }),
    '}',
  ];
}

const CYCLE = [`color="${COLOURS.cycle}"`, 'penwidth=2'];

function nodeAttributes({
  label,
  note,
  isLibrary,
  isFocus,
  isDimmed,
  isOnCycle,
}: GraphNode): string[] {
  const usual = isLibrary ? COLOURS.library : COLOURS.own;
  return [
    `label="${escape(label)}${note ? `\\n(${escape(note)})` : ''}"`,
    `fillcolor="${isFocus ? COLOURS.focus : usual}"`,
    ...(isDimmed ? ['style="rounded,filled,dashed"'] : []),
    ...(isOnCycle ? CYCLE : []),
  ];
}

function edgeAttributes({ isDashed, isOnCycle }: GraphEdge): string[] {
  return [...(isDashed ? ['style=dashed'] : []), ...(isOnCycle ? CYCLE : [])];
}

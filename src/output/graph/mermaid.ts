import type { Graph, GraphNode } from '../../queries/graph.js';
import { COLOURS } from './colours.js';

/** The characters to escape: Mermaid interprets HTML, Markdown and its own syntax in labels. */
const SIGN = /[^\p{L}\p{N} .,()/@_-]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu;

const escape = (text: string): string => text.replace(SIGN, (sign) => `#${sign.codePointAt(0)};`);

const CLASSES: [name: string, style: string, test: (node: GraphNode) => boolean | undefined][] = [
  ['library', `fill:${COLOURS.library},color:${COLOURS.text}`, ({ isLibrary }) => isLibrary],
  ['faint', 'stroke-dasharray:4 3', ({ isDimmed }) => isDimmed],
  ['focus', `fill:${COLOURS.focus},color:${COLOURS.text}`, ({ isFocus }) => isFocus],
  // This class keeps its released name, because users may have styled it.
  ['ring', `stroke:${COLOURS.cycle},stroke-width:2px`, ({ isOnCycle }) => isOnCycle],
];

export function graphAsMermaid({ nodes, edges, caption }: Graph): string[] {
  const ids = new Map(nodes.map(({ id }, index) => [id, `n${index}`]));
  const cycleEdges = edges.flatMap(({ isOnCycle }, index) => (isOnCycle ? [index] : []));
  const classes = CLASSES.flatMap(([name, style, test]) => {
    const members = nodes.filter(test).map(({ id }) => ids.get(id));
    return members.length > 0
      ? [`  classDef ${name} ${style}`, `  class ${members.join(',')} ${name}`]
      : [];
  });
  return [
    'flowchart LR',
    ...nodes.map(
      ({ id, label, note }) =>
        `  ${ids.get(id)}["${escape(label)}${note ? ` (${escape(note)})` : ''}"]`,
    ),
    ...edges.map(
      ({ from, to, isDashed }) => `  ${ids.get(from)} ${isDashed ? '-.->' : '-->'} ${ids.get(to)}`,
    ),
    ...(caption ? [`  caption>"${caption}"]`] : []),
    ...classes,
    ...(cycleEdges.length > 0
      ? [`  linkStyle ${cycleEdges.join(',')} stroke:${COLOURS.cycle},stroke-width:2px`]
      : []),
  ];
}

import { CannotAnalyzeError } from '../../model/index.js';
import type { Graph } from '../../queries/graph.js';
import { graphAsDot } from './dot.js';

/** Beyond this a layout takes minutes, and nobody could read it. */
const MAX_EDGES = 4000;

/** Lays it out with Graphviz, compiled to WebAssembly. */
export async function graphAsSvg(graph: Graph): Promise<string[]> {
  if (graph.edges.length > MAX_EDGES) {
    throw new CannotAnalyzeError(
      `The graph has ${graph.edges.length} edges, and a picture can have ${MAX_EDGES}.`,
      'Narrow it with --focus or --depth, or take --format dot.',
    );
  }
  const { instance } = await import('@viz-js/viz');
  const svg = (await instance()).renderString(graphAsDot(graph).join('\n'), { format: 'svg' });
  return [svg.trimEnd()];
}

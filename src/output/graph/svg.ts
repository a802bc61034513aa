import { CannotAnalyzeError } from '../../model/index.js';
import type { Graph } from '../../queries/graph.js';
import { graphAsDot } from './dot.js';

/** A larger graph takes minutes to lay out, and is unreadable. */
const MAX_EDGES = 4000;

/** Renders a graph with Graphviz, compiled to WebAssembly. */
export async function graphAsSvg(graph: Graph): Promise<string[]> {
  if (graph.edges.length > MAX_EDGES) {
    throw new CannotAnalyzeError(
      `The graph has ${graph.edges.length} edges, but the limit for SVG is ${MAX_EDGES}.`,
      'Narrow it with --focus or --depth, or use --format dot.',
    );
  }
  const { instance } = await import('@viz-js/viz');
  const svg = (await instance()).renderString(graphAsDot(graph).join('\n'), { format: 'svg' });
  return [svg.trimEnd()];
}

// Works out which nodes and edges of a scene relate to the selection, and how.
import type { Item } from '../../data.js';
import type { Edge, Model } from '../model.js';
import { edgesAlong } from './focus.js';
import { pathBetween } from './paths.js';
import { edgeId, type DrawnEdge, type Scene } from './scene.js';

export type Role = 'selected' | 'chain' | 'needs' | 'needed-by' | 'subject';

export interface Mark {
  role: Role;
  /** The role in words, so that it does not depend on colour. */
  tag: string;
}

export interface Highlight {
  nodes: Map<string, Mark>;
  edges: (DrawnEdge & { role: Role })[];
  /** The node that is, or contains, the selection. */
  centre?: string;
}

const BEAN_TAGS = { needs: 'dependency', 'needed-by': 'dependent' };
const MODULE_TAGS = { needs: 'imported', 'needed-by': 'importer' };

export function highlightOf(model: Model, scene: Scene, selected: Item | undefined): Highlight {
  const nodes = new Map<string, Mark>();
  const edges = new Map<string, Highlight['edges'][number]>();
  // Everything in an open module is part of it, so nothing is singled out.
  if (!selected || selected.key === scene.container) return { nodes, edges: [] };

  const routes = new Map(scene.edges.map((edge) => [edgeId(edge), edge]));
  // Around the selection, a module is a link of the chain, and does not stand for its beans.
  const standIn = (key: string): string | undefined =>
    scene.isAllHighlight && !scene.boxes.has(key)
      ? undefined
      : model.standIn(key, (item) => scene.boxes.has(item.key));
  const markNode = (key: string, role: Role, tag: string): void => {
    const node = standIn(key);
    if (node !== undefined && !nodes.has(node)) nodes.set(node, { role, tag });
  };
  const markEdge = (original: Edge, role: Role): void => {
    const edge = {
      ...original,
      from: standIn(original.from) ?? '',
      to: standIn(original.to) ?? '',
    };
    const [from, to] = [scene.boxes.get(edge.from), scene.boxes.get(edge.to)];
    const isFoldedAway = from === to && original.from !== original.to;
    if (!from || !to || isFoldedAway || edges.has(edgeId(edge))) return;
    const drawn = routes.get(edgeId(edge)) ?? { ...edge, path: pathBetween(from, to) };
    edges.set(edgeId(edge), { ...drawn, role });
  };
  const markChain = (item: Item): void => {
    const chain = model.chainTo(item);
    // An open module is not a node, so the chain that leads to it is drawn only if it is whole.
    if (chain.some(({ key }) => standIn(key) === undefined)) return;
    for (const { key } of chain) markNode(key, 'chain', 'import chain');
    for (const edge of edgesAlong(chain)) markEdge(edge, 'chain');
  };

  if (selected.subjects) {
    for (const key of selected.subjects) markNode(key, 'subject', '');
    for (const edge of selected.edges ?? []) markEdge(edge, 'subject');
    if (!selected.edges?.length) {
      for (const subject of selected.subjects.flatMap((key) => model.get(key) ?? [])) {
        markChain(subject);
      }
    }
    return { nodes, edges: [...edges.values()], centre: [...nodes.keys()][0] };
  }

  const centre = standIn(selected.key);
  const isLibrary = selected.kind === 'library';
  const tags = isLibrary || selected.kind === 'module' ? MODULE_TAGS : BEAN_TAGS;
  markNode(selected.key, 'selected', centre === selected.key ? 'selected' : 'contains it');
  if (centre === undefined) return { nodes, edges: [] };
  markChain(selected);
  for (const { key } of isLibrary ? model.membersOf(selected.key) : [selected]) {
    for (const edge of model.edgesFrom(key)) {
      markNode(edge.to, 'needs', tags.needs);
      markEdge(edge, 'needs');
    }
    for (const edge of model.edgesTo(key)) {
      markNode(edge.from, 'needed-by', tags['needed-by']);
      markEdge(edge, 'needed-by');
    }
  }
  return { nodes, edges: [...edges.values()], centre };
}

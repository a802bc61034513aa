import { count, muted, type ImportChain } from '../../../model/index.js';
import { importTreeSection, labelOf, repeated } from '../../shared/views/import-tree.js';
import type { ImportNode } from '../../shared/views/import-tree.js';

const SCANNED_SHOWN = 6;

export const importTree = importTreeSection((classes, { verbose }) => {
  const nodes = new Map(
    classes.map((each): [string, ImportNode] => [
      each.id,
      { text: labelOf(each), location: each.location, children: [] },
    ]),
  );
  const top: ImportNode = { text: '', children: [] };
  // Classes imported by the same decorator share that decorator's node, looked up by label.
  const linksBelow = new Map<ImportNode, Map<string, ImportNode>>();
  const scanned = new Set<ImportNode>();
  const parents = new Set<ImportNode>();
  const attach = ({ from, links, kind }: ImportChain, node: ImportNode): void => {
    let parent = nodes.get(from ?? '') ?? top;
    for (const { label, location, isListing } of links.slice(0, -1)) {
      const known = linksBelow.get(parent) ?? new Map<string, ImportNode>();
      const link = known.get(label) ?? {
        text: muted(label),
        location: isListing ? undefined : location,
        children: [],
      };
      if (!known.has(label)) parent.children.push(link);
      linksBelow.set(parent, known.set(label, link));
      parent = link;
    }
    if (kind === 'scan') scanned.add(node);
    parent.children.push(node);
    parents.add(parent);
  };
  for (const each of classes) {
    const [first, ...others] = each.importChains;
    if (first) attach(first, nodes.get(each.id) as ImportNode);
    for (const chain of others) attach(chain, repeated(each));
  }
  if (!verbose) for (const parent of parents) foldScanned(parent, scanned);
  return top.children;
});

/** Collapses many scanned classes without imports into one line. The scan results list them. */
function foldScanned(parent: ImportNode, scanned: Set<ImportNode>): void {
  const isLeaf = (child: ImportNode): boolean => scanned.has(child) && child.children.length === 0;
  const leaves = parent.children.filter(isLeaf).length;
  if (leaves <= SCANNED_SHOWN) return;
  const summary = muted(`${count(leaves, 'scanned class', 'scanned classes')} with no imports`);
  parent.children = [
    ...parent.children.filter((child) => !isLeaf(child)),
    { text: summary, children: [] },
  ];
}

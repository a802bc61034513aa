import chalk from 'chalk';
import {
  count,
  libraryOf,
  type ConfigurationClass,
  type ImportChain,
  type Location,
  type Report,
} from '../../model/index.js';
import { limited, rows, treeRows, type Row, type TreeLine, type View } from '../layout.js';

/** A line of the tree: a class, or a link that several classes hang from. */
interface Node {
  label: string;
  location?: Location;
  children: Node[];
  /** Set for a class that a scan found. */
  scanned?: boolean;
}

const ROWS_SHOWN = 40;
const SCANNED_SHOWN = 6;

export function importTree(report: Report, view: View): string[] {
  const { shown, more } = limited(
    flatten(buildTree(report, view), view),
    view,
    undefined,
    ROWS_SHOWN,
  );
  return [...rows(shown, view), ...more];
}

function labelOf({ simpleName, mode, skipped, unknown }: ConfigurationClass): string {
  if (skipped) return `${simpleName} ${chalk.red('(skipped)')}`;
  if (unknown) return `${simpleName} ${chalk.yellow('(possibly)')}`;
  return mode ? `${simpleName} ${chalk.dim(`(${mode})`)}` : simpleName;
}

/** A module's name tells where it is, and its path mostly takes a line of its own. */
function nodeOf(each: ConfigurationClass, { framework }: Report, view: View): Node {
  if (framework === 'spring' || view.verbose) {
    return { label: labelOf(each), location: each.location, children: [] };
  }
  const library = libraryOf(each.location?.file);
  return { label: labelOf(each) + (library ? chalk.dim(` (${library})`) : ''), children: [] };
}

function buildTree(report: Report, view: View): Node[] {
  const classes = report.configurationClasses.filter(({ infrastructure }) => !infrastructure);
  const nodes = new Map(
    classes.map((each): [string, Node] => [each.id, nodeOf(each, report, view)]),
  );
  const top: Node = { label: '', children: [] };
  const shared = new Map<Node, Map<string, Node>>();
  const attach = ({ from, links, kind }: ImportChain, node: Node): void => {
    let parent = nodes.get(from ?? '') ?? top;
    // A module imports in one way only, so the way says nothing.
    for (const { label, location } of report.framework === 'nest' ? [] : links.slice(0, -1)) {
      const known = shared.get(parent) ?? new Map<string, Node>();
      const isListing = label.startsWith('listed in');
      const link = known.get(label) ?? {
        label: chalk.dim(label),
        location: isListing ? undefined : location,
        children: [],
      };
      if (!known.has(label)) parent.children.push(link);
      shared.set(parent, known.set(label, link));
      parent = link;
    }
    node.scanned = kind === 'scan';
    parent.children.push(node);
  };
  for (const { id, simpleName, importChains } of classes) {
    const [first, ...others] = importChains;
    if (first) attach(first, nodes.get(id) as Node);
    if (report.framework === 'nest' && !view.verbose) continue;
    for (const chain of others) {
      attach(chain, { label: chalk.dim(`${simpleName} (again)`), children: [] });
    }
  }
  return top.children;
}

/** Scanned classes that import nothing are in the scan results, and would drown the tree. */
function folded(children: Node[], view: View): Node[] {
  const leaves = new Set(children.filter((child) => child.scanned && child.children.length === 0));
  if (view.verbose || leaves.size <= SCANNED_SHOWN) return children;
  const summary = {
    label: chalk.dim(`${count(leaves.size, 'scanned class', 'scanned classes')} with no imports`),
    children: [],
  };
  return [...children.filter((child) => !leaves.has(child)), summary];
}

function flatten(roots: Node[], view: View): Row[] {
  const lines: TreeLine[] = [];
  const stack = roots.toReversed().map((node) => ({ node, depth: 0 }));
  for (let entry = stack.pop(); entry; entry = stack.pop()) {
    const { node, depth } = entry;
    lines.push({ depth, text: node.label, location: node.location });
    for (const child of folded(node.children, view).toReversed()) {
      stack.push({ node: child, depth: depth + 1 });
    }
  }
  return treeRows(lines);
}

import { limited, muted, remark } from '../../../model/index.js';
import type {
  ConfigurationClass,
  Location,
  Text,
  TreeNode,
  Verbosity,
} from '../../../model/index.js';
import type { Section } from '../framework.js';

/** A line of the import tree: a class or module, or a link that several of them share. */
export interface ImportNode {
  text: Text;
  location?: Location;
  children: ImportNode[];
}

const ROWS_SHOWN = 40;

export function importTreeSection(
  rootsOf: (classes: ConfigurationClass[], verbosity: Verbosity) => ImportNode[],
): Section {
  return {
    name: 'imports',
    heading: 'Import tree',
    empty: 'Nothing was imported.',
    blocks({ configurationClasses }, verbosity) {
      const classes = configurationClasses.filter(({ infrastructure }) => !infrastructure);
      const all = flatten(rootsOf(classes, verbosity));
      const { omitted } = limited(all, verbosity, undefined, ROWS_SHOWN);
      return [{ kind: 'tree', nodes: all, omitted }];
    },
  };
}

export function labelOf({ simpleName, call, mode, skipped, unknown }: ConfigurationClass): Text {
  const name = call ?? simpleName;
  if (skipped) return [`${name} `, { tone: 'bad', text: '(skipped)' }];
  if (unknown) return [`${name} `, { tone: 'caution', text: '(possibly)' }];
  return [name, mode ? remark(mode) : ''];
}

/** The node for a repeated import of a class whose own imports are shown elsewhere in the tree. */
export const repeated = ({ simpleName, call }: ConfigurationClass): ImportNode => ({
  text: muted(`${call ?? simpleName} (again)`),
  children: [],
});

/** Iterative, since a chain of imports can be thousands long. */
function flatten(roots: ImportNode[]): TreeNode[] {
  const nodes: TreeNode[] = [];
  const stack = roots.toReversed().map((node) => ({ node, depth: 0 }));
  for (let entry = stack.pop(); entry; entry = stack.pop()) {
    const { node, depth } = entry;
    nodes.push({ depth, text: node.text, location: node.location });
    for (const child of node.children.toReversed()) stack.push({ node: child, depth: depth + 1 });
  }
  return nodes;
}

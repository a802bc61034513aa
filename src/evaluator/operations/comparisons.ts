// Tells the engine which values the project's code compares a hidden variable with. They are only
// candidates: the engine has to try one to learn what it changes.
import ts from '../../source/typescript.cjs';
import type { Run } from '../run/run.js';
import {
  alternativesOf,
  ArrayValue,
  CollectionValue,
  ObjectValue,
  Unknown,
  variablesOf,
} from '../values/index.js';
import type { Item, Value } from '../values/index.js';

const Kind = ts.SyntaxKind;

const EQUALITY = new Set([
  Kind.EqualsEqualsEqualsToken,
  Kind.ExclamationEqualsEqualsToken,
  Kind.EqualsEqualsToken,
  Kind.ExclamationEqualsToken,
]);

/** The methods of strings, arrays and collections that look for their argument. */
const SEARCHES = new Set(['includes', 'indexOf', 'startsWith', 'endsWith', 'has', 'get']);

export function noteComparison(run: Run, subject: Item, candidates: readonly Item[]): void {
  const { options, paths } = run;
  if (!options.onCompared || !(subject instanceof Unknown) || paths.inPackage) return;
  for (const variable of variablesOf(alternativesOf(subject)) ?? []) {
    for (const value of candidates) {
      const isSimple = ['string', 'number', 'boolean'].includes(typeof value);
      if (isSimple) options.onCompared(variable, String(value));
    }
  }
}

export function noteOperands(run: Run, node: ts.BinaryExpression, left: Value, right: Value): void {
  if (!run.options.onCompared) return;
  const { kind } = node.operatorToken;
  if (kind === Kind.InKeyword) noteLookUp(run, right, left);
  if (!EQUALITY.has(kind) || [node.left, node.right].some(ts.isTypeOfExpression)) return;
  noteComparison(run, left, [right]);
  noteComparison(run, right, [left]);
}

/** For `table[key]`. */
export function noteLookUp(run: Run, table: Value, key: Value): void {
  if (run.options.onCompared && table instanceof ObjectValue && table !== run.environment) {
    noteComparison(run, key, table.ownKeys());
  }
}

/** For `list.includes(variable)` and `variable.includes('text')`. */
export function noteSearch(
  run: Run,
  { expression }: ts.CallExpression,
  self: Value,
  [wanted]: readonly Item[],
): void {
  if (!run.options.onCompared || !ts.isPropertyAccessExpression(expression)) return;
  if (!SEARCHES.has(expression.name.text)) return;
  if (self instanceof ArrayValue) noteComparison(run, wanted, self.items);
  else if (self instanceof CollectionValue) noteComparison(run, wanted, [...self.entries.keys()]);
  else noteComparison(run, self, [wanted]);
}

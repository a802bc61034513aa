import { ArrayValue, Evaluator, FunctionValue, ObjectValue } from '../../src/evaluator/index.js';
import { UncertainItem, Unknown } from '../../src/evaluator/index.js';
import { enumerableKeys } from '../../src/evaluator/operations/properties.js';
import { Host, Variables } from '../../src/host/index.js';
import { rootCause } from '../../src/model/index.js';
import { Project, SourceCache } from '../../src/source/index.js';
import { writeProject, type Files } from './project.js';

export const unknown = (reason = 'run-time') => ({ unknown: reason });
export const oneOf = (...values) => ({ oneOf: values });
export const possible = (value) => ({ possible: value });

function toData(evaluator, value) {
  const convert = (inner) => toData(evaluator, inner);
  if (value instanceof UncertainItem) return possible(convert(value.value));
  if (value instanceof Unknown) {
    if (value.alternatives) return oneOf(...value.alternatives.map(convert));
    return unknown(rootCause(value.cause).reason);
  }
  if (value instanceof ArrayValue) return value.items.map(convert);
  if (value instanceof FunctionValue) return `function ${value.name}`;
  if (!(value instanceof ObjectValue)) return value;
  const keys = enumerableKeys(value).filter((key) => typeof key === 'string');
  return Object.fromEntries(keys.map((key) => [key, convert(evaluator.get(value, key))]));
}

/** What the function `main` in `main.ts` returns. */
export function callMain(files: Files) {
  const root = writeProject(files);
  const model = { isModelled: () => false, module: () => evaluator.object() };
  const host = new Host();
  host.variables = new Variables({});
  const evaluator = new Evaluator(Project.open(root, new SourceCache(host))[0], model);
  const main = evaluator.get(evaluator.exportsOf(`${root}/main.ts`), 'main');
  return { evaluator, outcome: evaluator.call(main, undefined, []) };
}

/** The same, as plain data. */
export function evaluateProject(files: Files) {
  const { evaluator, outcome } = callMain(files);
  return toData(evaluator, evaluator.valueOf(outcome));
}

/** Evaluates a function body, in which `coin()` is a boolean that cannot be known. */
export const evaluateBody = (body: string) =>
  evaluateProject({
    'main.ts': `import * as fs from 'node:fs';
      const coin = () => Math.random() > 0.5;
      export async function main() { ${body} }`,
  });

import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { withContainer } from '../support/binders.js';
import { writeFolder } from '../support/project.js';
import { errorCodes } from '../support/reports.js';
import { analyzeCase, asSet, casesOf, graphOf, label } from './recorded.js';

const GROUPS = { inversify: 'inversify-6', 'inversify/v8': 'inversify-8', tsyringe: 'tsyringe' };

/** Each group is copied to a folder that has its release of the container installed. */
const cases = Object.entries(GROUPS).flatMap(([group, release]) => {
  const copy = withContainer(writeFolder({}), release);
  const source = join(import.meta.dirname, 'cases/binders', group);
  cpSync(source, copy, { recursive: true });
  return casesOf(`binders/${group}`).map((each) => ({
    ...each,
    name: `${release}: ${each.name}`,
    folder: join(copy, each.name),
  }));
});

/** The edges that have a repeated name at either end, with the class that is meant. */
function choicesOf({ beans }) {
  const isRepeated = (bean) => beans.filter((other) => label(other) === label(bean)).length > 1;
  const exact = (bean) => (isRepeated(bean) ? `${label(bean)} (${bean.type})` : label(bean));
  const pairs = beans.flatMap((from) =>
    from.dependencies.map(({ id }) => [from, beans.find((to) => to.id === id)]),
  );
  return asSet(
    pairs.filter((pair) => pair.some(isRepeated)).map((pair) => pair.map(exact).join(' -> ')),
  );
}

describe('it starts', () => {
  test.each(cases.filter(({ recorded }) => !recorded.error))('$name', async (each) => {
    const report = await analyzeCase(each);
    const { modules, imports, beans, edges, choices, unresolved } = each.recorded;
    const warnings = report.problems.filter(({ severity }) => severity === 'warning');

    expect(errorCodes(report)).toEqual([]);
    expect(graphOf(report)).toEqual({ modules, imports, beans, edges });
    expect(choicesOf(report)).toEqual(choices);
    expect(warnings.length > 0).toBe(unresolved.length > 0);
  });
});

describe('the container throws', () => {
  test.each(cases.filter(({ recorded }) => recorded.error))('$name', async (each) => {
    expect(asSet(errorCodes(await analyzeCase(each)))).toEqual([each.recorded.error]);
  });
});

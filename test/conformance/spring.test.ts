import { describe, expect, test } from 'vitest';
import { errorCodes } from '../support/reports.js';
import { analyzeCase, asSet, casesOf, withoutInfrastructure } from './recorded.js';

/** The answers come from Java, where a qualified name has a package in place of a path. */
const withoutPath = (name) => (name.includes('#') ? name.slice(name.lastIndexOf('#')) : name);

function overallOutcome(report, target) {
  const outcomes = report.conditions
    .filter((condition) => condition.target === target)
    .map((condition) => condition.outcome);
  if (outcomes.includes('no-match')) return 'no-match';
  return outcomes.includes('unknown') ? 'unknown' : outcomes[0];
}

/** The report in the form of a recorded answer. */
function answerOf(report) {
  const beans = withoutInfrastructure(report.beans);
  const ownOnly = (names) =>
    names.filter((name) => beans.some((bean) => bean.name === name)).map(withoutPath);
  const calls = withoutInfrastructure(report.postProcessors);
  return {
    beans: beans.map((bean) => ({
      ...bean,
      name: withoutPath(bean.name),
      aliases: asSet(bean.aliases),
      dependencies: asSet(ownOnly(bean.dependencies.map(({ name }) => name))),
    })),
    modes: Object.fromEntries(
      report.configurationClasses.map(({ simpleName, mode }) => [simpleName, mode]),
    ),
    conditions: Object.fromEntries(
      report.conditions.map(({ target }) => [target, overallOutcome(report, target)]),
    ),
    postProcessors: calls.map(({ type, callback }) => `${type}:${callback}`),
    creationOrder: ownOnly(report.creationOrder),
  };
}

const cases = [...casesOf('spring'), ...casesOf('spring-next')];

describe('Spring Boot starts it', () => {
  test.each(cases.filter(({ recorded }) => !recorded.error))('$name', async (each) => {
    const report = await analyzeCase(each);
    const { beans, modes, conditions, postProcessors, creationOrder } = each.recorded;

    expect(errorCodes(report)).toEqual([]);
    expect(answerOf(report)).toMatchObject({
      beans,
      modes,
      conditions,
      postProcessors,
      creationOrder,
    });
  });
});

describe('Spring Boot refuses it', () => {
  test.each(cases.filter(({ recorded }) => recorded.error))('$name', async (each) => {
    expect(asSet(errorCodes(await analyzeCase(each)))).toEqual([each.recorded.error]);
  });
});

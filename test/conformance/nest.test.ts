import { describe, expect, test } from 'vitest';
import { errorCodes } from '../support/reports.js';
import { analyzeCase, asSet, casesOf, withoutInfrastructure } from './recorded.js';

const label = ({ name, module }) => `${name}@${module}`;

/** The report in the form of a recorded answer. */
function answerOf(report) {
  const modules = withoutInfrastructure(report.configurationClasses);
  const beans = withoutInfrastructure(report.beans).filter(({ anonymous }) => !anonymous);
  const labels = beans.map(label);
  const importsOf = ({ simpleName, imports }) => imports.map((to) => `${simpleName} -> ${to}`);
  const edgesOf = (bean) =>
    bean.dependencies
      .map(label)
      .filter((to) => labels.includes(to))
      .map((to) => `${label(bean)} -> ${to}`);
  return {
    modules: modules.map(({ simpleName }) => simpleName).sort(),
    imports: asSet(modules.flatMap(importsOf)),
    beans: labels.toSorted(),
    edges: asSet(beans.flatMap(edgesOf)),
  };
}

const cases = [...casesOf('nest'), ...casesOf('nest/built'), ...casesOf('nest/look-ups')];

describe('NestJS starts it', () => {
  test.each(cases.filter(({ recorded }) => !recorded.error))('$name', async (each) => {
    const report = await analyzeCase(each);
    const { modules, imports, beans, edges } = each.recorded;

    expect(errorCodes(report)).toEqual([]);
    expect(answerOf(report)).toEqual({ modules, imports, beans, edges });
  });
});

describe('NestJS refuses it', () => {
  test.each(cases.filter(({ recorded }) => recorded.error))('$name', async (each) => {
    const { error } = each.recorded;
    // `any` is an exception that is not one of NestJS's own, so any one code will do.
    const expected = error === 'any' ? expect.any(String) : error;

    expect(asSet(errorCodes(await analyzeCase(each)))).toEqual([expected]);
  });
});

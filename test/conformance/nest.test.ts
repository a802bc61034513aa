import { describe, expect, test } from 'vitest';
import { errorCodes } from '../support/reports.js';
import { analyzeCase, asSet, casesOf, graphOf } from './recorded.js';

const cases = [...casesOf('nest'), ...casesOf('nest/built'), ...casesOf('nest/look-ups')];

describe('NestJS starts it', () => {
  test.each(cases.filter(({ recorded }) => !recorded.error))('$name', async (each) => {
    const report = await analyzeCase(each);
    const { modules, imports, beans, edges } = each.recorded;

    expect(errorCodes(report)).toEqual([]);
    expect(graphOf(report)).toEqual({ modules, imports, beans, edges });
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

import { describe, expect, test } from 'vitest';
import { captureLog, runFolder } from '../support/run.js';
import { casesOf, optionsOf } from './recorded.js';

const cases = [...casesOf('spring'), ...casesOf('spring-next')];

describe('the container prints what Spring Boot printed', () => {
  test.each(cases.filter(({ recorded }) => !recorded.error))('$name', async (each) => {
    const lines = captureLog();

    await (await runFolder(each.folder, optionsOf(each))).close();

    expect(lines).toEqual(each.recorded.stdout ?? []);
  });
});

describe('the container refuses what Spring Boot refused', () => {
  test.each(cases.filter(({ recorded }) => recorded.error))('$name', async (each) => {
    captureLog();

    await expect(runFolder(each.folder, optionsOf(each))).rejects.toMatchObject({
      problem: { code: each.recorded.error, severity: 'error' },
    });
  });
});

// Each rule's own examples: the wrong one has to fire it, and the right one has to be clean.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { analyze } from '../../src/analyze.js';
import { RULES } from '../../src/frameworks/index.js';
import { rulesAsMarkdown } from '../../src/output/rules.js';
import { analyzeSpring, installed, nestProject } from '../support/analyze.js';
import { ROOT } from '../support/beans.js';
import { writeProject } from '../support/project.js';
import { app, runSpring } from '../support/run.js';

async function problemsOf({ framework, onlyWhenRunning }, example) {
  if (framework === 'nest') {
    return (await analyze(installed(nestProject(example)), { env: {} })).problems;
  }
  if (framework === 'inversify') {
    return (await analyze(writeProject(example), { env: {} })).problems;
  }
  if (!onlyWhenRunning) return (await analyzeSpring(app('', example))).problems;
  const problems = [];
  await (await runSpring(app('', example), { onWarning: (each) => problems.push(each) })).close();
  return problems;
}

describe.each(RULES)('$code', (rule) => {
  test('fires on its wrong example', async () => {
    const problems = await problemsOf(rule, rule.wrong);

    expect(problems.map(({ code }) => code)).toContain(rule.code);
  });

  test('is silent on its right example, and so is every warning', async () => {
    const problems = await problemsOf(rule, rule.right);

    expect(
      problems.filter(({ code, severity }) => code === rule.code || severity !== 'info'),
    ).toEqual([]);
  });
});

test('every problem code has a rule', () => {
  const source = readFileSync(join(ROOT, 'src/model/problem.ts'), 'utf8');
  const codes = /type ProblemCode =([^;]*)/.exec(source)[1].match(/[a-z-]+/g);

  expect(RULES.map(({ code }) => code).sort()).toEqual(codes.sort());
});

test('the manual has what "npm run docs" writes', () => {
  expect(readFileSync(join(ROOT, 'docs/rules.md'), 'utf8')).toBe(rulesAsMarkdown(RULES));
});

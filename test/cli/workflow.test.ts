// Runs the workflow in docs/ci.md on a pull request to a monorepo.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { described } from '../conformance/recorded.js';
import { node, ROOT } from '../support/beans.js';
import { writeFolder } from '../support/project.js';

const MONOREPO = described('workflow-passes-with-several-applications');
const API = 'apps/api/src/app.module.ts';
const WORKER = 'apps/worker/src/app.module.ts';

const [, workflow] = /```yaml\n([^]*?)```/.exec(readFileSync(join(ROOT, 'docs/ci.md'), 'utf8'));

/** A link to this build replaces `npm ci`, which install.test.ts covers. */
const SCRIPTS = parse(workflow)
  .jobs.check.steps.map(({ run }) => run)
  .filter((run) => run && !run.startsWith('npm ci'));

/** Commits the monorepo after `editBase`, then again after `editHead`, and runs the workflow. */
function runWorkflow(editBase, editHead) {
  const root = writeFolder({ '.gitignore': 'node_modules' });
  const temporary = writeFolder({ 'summary.md': '' });
  const env = {
    PATH: process.env.PATH,
    HOME: temporary,
    RUNNER_TEMP: temporary,
    GITHUB_STEP_SUMMARY: join(temporary, 'summary.md'),
    npm_config_offline: 'true',
    npm_config_update_notifier: 'false',
  };
  const options = { cwd: root, env, encoding: 'utf8', stdio: 'pipe' } as const;
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=A', '-c', 'user.email=a@example.com', ...args], options);
  const commit = (edit) => {
    cpSync(MONOREPO, root, { recursive: true });
    edit(root);
    git('add', '.');
    git('commit', '--allow-empty', '--message', 'Change');
    return git('rev-parse', 'HEAD').trim();
  };
  git('init');
  const base = commit(editBase);
  commit(editHead);
  mkdirSync(join(root, 'node_modules/.bin'), { recursive: true });
  symlinkSync(join(ROOT, 'bin/beans.js'), join(root, 'node_modules/.bin/beans'));

  const statuses = SCRIPTS.map((script) => {
    const command = script.replace('${{ github.event.pull_request.base.sha }}', base);
    return spawnSync('bash', ['-e', '-c', command], options).status;
  });
  const summary = readFileSync(env.GITHUB_STEP_SUMMARY, 'utf8');
  return { statuses, headings: summary.match(/^(#{2,3} |Not compared).*/gm) };
}

const unchanged = () => {};
const providing = (file, provider) => (root) =>
  writeFileSync(
    join(root, file),
    `import { Module } from '@nestjs/common';
    @Module({ providers: [${provider}] }) export class AppModule {}`,
  );

test('the workflow passes on a sound monorepo, and compares each application', () => {
  expect(runWorkflow(unchanged, providing(WORKER, `{ provide: 'Queue', useValue: {} }`))).toEqual({
    statuses: [0, 0],
    headings: [
      `## \`${API}#AppModule\``,
      '### Beans: no difference',
      `## \`${WORKER}#AppModule\``,
      '### Beans: 1 added',
    ],
  });
});

test('an error fails the check, and neither it nor a new application stops the summary', () => {
  const withoutApi = (root) => rmSync(join(root, 'apps/api'), { recursive: true });
  const broken = providing(WORKER, `{ provide: 'Queue', useFactory: () => 1, inject: ['Db'] }`);

  expect(runWorkflow(withoutApi, broken)).toEqual({
    statuses: [1, 0],
    headings: [
      `## \`${API}#AppModule\``,
      'Not compared: the base branch lacks this application, or cannot be analysed.',
      `## \`${WORKER}#AppModule\``,
      '### Beans: 1 added, 1 new problem',
    ],
  });
});

test('a git dependency that was installed without scripts says that it is not built', () => {
  const copy = writeFolder({});
  for (const path of ['package.json', 'bin']) {
    cpSync(join(ROOT, path), join(copy, path), { recursive: true });
  }

  expect(node([join(copy, 'bin/beans.js'), 'check', '--format', 'github'])).toEqual({
    status: 2,
    stdout: '',
    stderr:
      'beans: beanscope is not built: dist/cli/main.js is missing.\n' +
      'In a clone, run "npm ci". In a project, install the tarball from "npm pack": ' +
      '--ignore-scripts skips the build of a git dependency.\n',
  });
});

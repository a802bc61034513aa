// Files with random edits: each gives a report or a refusal, and never a crash.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyze, CannotAnalyzeError } from '../../src/analyze.js';
import { renderExplain } from '../../src/output/explain.js';
import { readBaseline } from '../../src/session/stored/baseline-file.js';
import { readSavedReport } from '../../src/session/stored/saved-report.js';
import { Host } from '../../src/host/index.js';
import { diff } from '../../src/queries/diff.js';
import { ROOT } from '../support/beans.js';
import { NEST, SPRING } from '../support/every-kind.js';
import { writeFolder } from '../support/project.js';
import { seeded } from '../support/seeded.js';

const SNIPPETS = [
  ...'{}[]()<>:=,;#&*!|\\"\'`@$%-. \t\n\0',
  ...[
    'null',
    '0',
    '[]',
    '{}',
    '""',
    'true',
    '---\n',
    '${',
    '\\u',
    '<<: ',
    '*a',
    '&a ',
    '<!--',
    '__proto__',
  ],
];

const edit = fc.record({
  at: fc.nat(),
  removed: fc.oneof(fc.nat(3), fc.nat(40)),
  inserted: fc.oneof(
    { arbitrary: fc.constantFrom('', ...SNIPPETS).map((text) => Buffer.from(text)), weight: 6 },
    fc.uint8Array({ maxLength: 4 }),
  ),
  /** Replaces a whole value, which leaves JSON well-formed and gives it a wrong shape. */
  value: fc.option(fc.constantFrom('null', '0', '[]', '{}', '"x"', '[null]'), { freq: 2 }),
});

function applied(bytes, { at, removed, inserted, value }) {
  const text = bytes.toString();
  const values = [...text.matchAll(/(?<=": )("[^"]*"|\[[^[\]]*\]|\{[^{}]*\}|\w+)/g)];
  const found = values[at % values.length];
  if (value && found) {
    return Buffer.from(
      text.slice(0, found.index) + value + text.slice(found.index + found[0].length),
    );
  }
  const start = at % (bytes.length + 1);
  return Buffer.concat([bytes.subarray(0, start), inserted, bytes.subarray(start + removed)]);
}

async function expectNoCrash(path, read) {
  const original = readFileSync(path);
  let refusals = 0;
  const runs = seeded(60);
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), async (edits) => {
      writeFileSync(path, edits.reduce(applied, original));
      try {
        await read();
      } catch (error) {
        if (!(error instanceof CannotAnalyzeError)) throw error;
        refusals += 1;
      }
    }),
    runs,
  );
  expect(refusals).toBeLessThan(runs.numRuns);
}

const cases = [
  ['Spring', SPRING],
  ['NestJS', NEST],
].flatMap(([framework, files]) => Object.keys(files).map((file) => [file, framework, files]));

test.each(cases)(
  '%s of a %s project',
  async (file, _, files) => {
    const root = writeFolder(files);
    const view = {
      width: 80,
      verbose: true,
      linesOf: () => readFileSync(join(root, file), 'utf8').split('\n'),
    };

    await expectNoCrash(join(root, file), async () =>
      renderExplain(await analyze(root, { env: {} }), [], view),
    );
  },
  600_000,
);

const stored = (name) =>
  join(writeFolder({ [name]: readFileSync(join(ROOT, 'test/cli/stored', name)) }), name);

test('a baseline', async () => {
  const path = stored('baseline-1.json');

  await expectNoCrash(path, () => readBaseline(new Host(), path));
}, 600_000);

test('a saved report', async () => {
  const path = stored('report-1.json');
  const before = readSavedReport(new Host(), path);

  await expectNoCrash(path, () =>
    diff(before, readSavedReport(new Host(), path), { before: 'a', after: 'b' }),
  );
}, 600_000);

// Builds random applications of several files, starts them, and compares the verdict and the beans.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Session } from '../../../src/session/session.js';
import { buildAndStart, writeInstalled } from '../../support/built.js';
import { seeded } from '../../support/seeded.js';
import { fileLayouts, filesOf, styles } from './file-layouts.js';

const HOUR = 3_600_000;

const check = (session) => session.analyze({ env: {} }, 'check').reports[0];
const errorsOf = ({ problems }) => problems.filter(({ severity }) => severity === 'error');
const isGenerated = (id) => /^(S\d|token\d|use\d|flagged)@M\d$/.test(id);
const beansOf = ({ beans }) =>
  beans.map(({ name, module }) => `${name}@${module}`).filter(isGenerated);

test(
  'applications built by tsc and SWC, as CommonJS and ES modules, get the real verdict',
  async () => {
    const counts = { starts: 0, fails: 0, undecided: 0 };

    await fc.assert(
      fc.asyncProperty(
        fileLayouts.map((layout) => filesOf(layout)),
        async (files) => {
          const root = writeInstalled(files);
          const report = check(await Session.open(root));
          const { beans, failure } = await buildAndStart(root, files);
          const errors = errorsOf(report).map(({ message }) => message);
          const isUndecided = errors.length === 0 && report.problems.some(({ unknown }) => unknown);
          const verdict = beans ? 'starts' : 'fails';
          counts[isUndecided ? 'undecided' : verdict] += 1;

          if (beans) expect(errors).toEqual([]);
          if (beans) expect(beansOf(report).sort()).toEqual(beans.filter(isGenerated).sort());
          if (failure && !isUndecided) expect(errors, failure).not.toEqual([]);
        },
      ),
      seeded(150),
    );

    const total = counts.starts + counts.fails + counts.undecided;
    expect(counts.starts / total).toBeGreaterThan(0.25);
    expect(counts.fails / total).toBeGreaterThan(0.25);
    expect(counts.undecided / total).toBeLessThan(0.05);
  },
  HOUR,
);

const verdictOf = (report) => ({
  errors: [...new Set(errorsOf(report).map(({ code }) => code))].sort(),
  beans: beansOf(report),
});

test(
  'aliasing imports, extracting constants and helpers, and comments change no verdict',
  async () => {
    await fc.assert(
      fc.asyncProperty(fileLayouts, styles, async (layout, style) => {
        const plain = check(await Session.open(writeInstalled(filesOf(layout))));
        const session = await Session.open(writeInstalled(filesOf(layout, style)));
        const edited = check(session);

        expect(verdictOf(edited)).toEqual(verdictOf(plain));
        expect(check(session)).toEqual(edited);
      }),
      seeded(60),
    );
  },
  HOUR,
);

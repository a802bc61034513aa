// Starts random module graphs on real NestJS, and compares the verdict and the wiring.
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Session } from '../../../src/session/session.js';
import { installed, nestProject } from '../../support/analyze.js';
import { rootModuleOf, startForReal } from '../../support/real-nest.js';
import { seeded } from '../../support/seeded.js';
import { moduleGraphs, sourceOf } from './module-graphs.js';

const label = ({ token, host }) => `${token.name ?? token}@${host.name}`;

/** The edges that the container noted. It notes an alias as its target, so those are left out. */
function edgesOf({ container }) {
  return [...container.getModules().values()]
    .flatMap((module) => [...module.providers.values(), ...module.controllers.values()])
    .filter(({ host }) => /^M\d/.test(host.name))
    .flatMap((bean) =>
      [
        ...(bean.getCtorMetadata() ?? []),
        ...(bean.getPropertiesMetadata() ?? []).map((p) => p.wrapper),
      ]
        .filter(Boolean)
        .map((dependency) => `${label(bean)} -> ${label(dependency)}`),
    );
}

function reportedEdges({ beans }) {
  const byId = new Map(beans.map((bean) => [bean.id, bean]));
  const targets = (bean, seen = []) =>
    bean.dependencies
      .map(({ id }) => byId.get(id))
      .filter((each) => !seen.includes(each))
      .flatMap((each) => [each, ...(each.form === 'alias' ? targets(each, [...seen, each]) : [])]);
  return beans.flatMap((bean) => targets(bean).map((each) => `${bean.id} -> ${each.id}`));
}

test('random module graphs get the verdict and the wiring of real NestJS', async () => {
  const root = installed(nestProject({ 'src/app.module.ts': '' }));
  const session = await Session.open(root);
  const counts = { starts: 0, fails: 0, undecided: 0 };

  await fc.assert(
    fc.asyncProperty(moduleGraphs.map(sourceOf), async (source) => {
      session.host.setOverlay(join(root, 'src/app.module.ts'), source);
      const [report] = session.analyze({ env: {} }, 'check').reports;
      const application = await startForReal(rootModuleOf(source));
      const hasError = report.problems.some(({ severity }) => severity === 'error');
      const isUndecided = !hasError && report.problems.some(({ unknown }) => unknown);
      const verdict = application ? 'starts' : 'fails';
      counts[isUndecided ? 'undecided' : verdict] += 1;

      if (!isUndecided) expect(hasError).toBe(application === undefined);
      if (application) {
        expect(reportedEdges(report)).toEqual(expect.arrayContaining(edgesOf(application)));
      }
    }),
    seeded(400),
  );

  const total = counts.starts + counts.fails + counts.undecided;
  expect(counts.starts / total).toBeGreaterThan(0.25);
  expect(counts.fails / total).toBeGreaterThan(0.25);
  expect(counts.undecided / total).toBeLessThan(0.05);
}, 3_600_000);

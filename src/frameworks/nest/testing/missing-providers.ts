// Reports everything that a testing module lacks as one problem.
import { count, list, type Location, type RelatedPlace } from '../../../model/index.js';
import type { Context } from '../context.js';
import { LookUp } from '../injection/look-up.js';
import { reportMissing, type MissingDependency } from '../injection/missing-dependencies.js';
import type { TestSetup } from './runners/test-setup.js';
import { stubs } from './stubs.js';

const MAX_NAMES = 5;

interface Test {
  site: Location;
  runner: TestSetup['runner'];
  hasMocker: boolean;
}

export function reportMissingProviders(
  context: Context,
  all: MissingDependency[],
  { site, runner, hasMocker }: Test,
): void {
  const needed = all.filter(({ atStartUp }) => atStartUp);
  // A token that is undefined, erased or in doubt has a diagnosis of its own.
  const missing = needed.filter(
    ({ point, unknown }) => point.token !== undefined && !point.erased && !unknown,
  );
  reportMissing(
    context,
    new LookUp(context),
    needed.filter((each) => !missing.includes(each)),
  );
  if (missing.length === 0) return;

  const names = [...new Set(missing.map(({ point }) => context.nameOf(point.token)))];
  context.trace.report({
    code: 'missing-dependency',
    key: ['testing-module', site.file, ...names.toSorted()],
    severity: 'error',
    message: `This testing module lacks ${names.length > MAX_NAMES ? count(names.length, 'provider') : list(names)}.`,
    help: helpFor(missing, names.length > 1 ? 'them' : 'it', hasMocker),
    location: site,
    related: missing.map((each) => describe(context, each)),
    remedies: stubs(context, missing, site, runner),
  });
}

function helpFor(missing: MissingDependency[], them: string, hasMocker: boolean): string {
  const enhancer = missing.find(({ consumer }) => consumer.role === 'enhancer')?.consumer;
  const sentences = [
    missing.some(({ consumer }) => !consumer.module.isRoot)
      ? `An imported module cannot see the providers of the test, so import a global module that exports ${them}.`
      : `List ${them} in "providers", real or as a stub.`,
    enhancer && `To replace ${enhancer.name} instead, use overrideGuard() or its like.`,
    hasMocker
      ? 'The mocker must return a value, and is asked only during compile().'
      : 'Or call useMocker().',
  ];
  return sentences.filter(Boolean).join(' ');
}

function describe(context: Context, { consumer, point }: MissingDependency): RelatedPlace {
  const name = context.nameOf(point.token);
  const where = consumer.module.isRoot ? '' : ` in ${consumer.module.name}`;
  const hasNamesake = [...consumer.module.providers.values()].some((each) => each.name === name);
  const remark = hasNamesake
    ? `. The listed ${name} is another token, such as a mocked or reloaded copy`
    : '';
  return { message: `${consumer.name}${where} needs ${name}${remark}`, location: point.location };
}

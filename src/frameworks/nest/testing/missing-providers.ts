// Reports everything that a testing module lacks as one problem, with a fix that adds stubs.
import { ClassValue, Closure, type Value } from '../../../evaluator/index.js';
import { count, groupBy, list } from '../../../model/index.js';
import type { Code, Location, RelatedPlace, Remedy } from '../../../model/index.js';
import type { Context } from '../context.js';
import { LookUp } from '../injection/look-up.js';
import { reportMissing, type MissingDependency } from '../injection/missing-dependencies.js';
import { classCode, remedy } from '../list-changes.js';
import type { TestSetup } from './runners/test-setup.js';

const MAX_NAMES = 5;
/** A stub with more methods than this would bury the test. */
const MAX_STUB_METHODS = 4;

export function reportMissingProviders(
  context: Context,
  all: MissingDependency[],
  site: Location,
  runner: TestSetup['runner'],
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
  const inImports = missing.some(({ consumer }) => !consumer.module.isRoot);
  const them = names.length > 1 ? 'them' : 'it';
  context.trace.report({
    code: 'missing-dependency',
    key: ['testing-module', site.file, ...names.toSorted()],
    severity: 'error',
    message: `This testing module lacks ${names.length > MAX_NAMES ? count(names.length, 'provider') : list(names)}.`,
    help: inImports
      ? `An imported module cannot see the providers of the test. Import a global module that exports ${them}, or call useMocker().`
      : `List ${them} in "providers", real or as a stub, or call useMocker().`,
    location: site,
    related: missing.map((each) => describe(context, each)),
    remedies: stubs(context, missing, site, runner),
  });
}

function describe(context: Context, { consumer, point }: MissingDependency): RelatedPlace {
  const where = consumer.module.isRoot ? '' : ` in ${consumer.module.name}`;
  return {
    message: `${consumer.name}${where} needs ${context.nameOf(point.token)}`,
    location: point.location,
  };
}

function stubs(
  context: Context,
  missing: MissingDependency[],
  at: Location,
  runner: TestSetup['runner'],
): Remedy[] {
  const mockFunction: Code =
    runner === 'jest' ? ['jest.fn()'] : [{ name: 'vi', from: 'vitest' }, '.fn()'];
  const local: Code[] = [];
  const global: { token: Code; stub: Code }[] = [];
  for (const same of groupBy(missing, ({ point }) => point.token).values()) {
    const [first] = same;
    const token = first && tokenCode(context, first);
    if (!token) return [];
    const methods = methodsOf(context, first.point.token).map((name) => [
      `${name}: `,
      ...mockFunction,
    ]);
    const value = methods.length > 0 ? ['{ ', ...joined(methods), ' }'] : ['{}'];
    const stub = ['{ provide: ', ...token, ', useValue: ', ...value, ' }'];
    if (same.every(({ consumer }) => consumer.module.isRoot)) local.push(stub);
    else global.push({ token, stub });
  }
  const module = [
    '{ module: class Stubs {}, global: true, providers: [',
    ...joined(global.map(({ stub }) => stub)),
    '], exports: [',
    ...joined(global.map(({ token }) => token)),
    '] }',
  ];
  const needsModule = global.length > 0;
  return remedy(
    'Add stubs for the missing providers',
    !needsModule,
    ...local.map((code) => ({ kind: 'add-entry', at, list: 'providers', code }) as const),
    ...(needsModule ? [{ kind: 'add-entry', at, list: 'imports', code: module } as const] : []),
  );
}

const joined = (codes: Code[]): Code =>
  codes.flatMap((code, index) => (index > 0 ? [', ', ...code] : code));

function tokenCode(
  context: Context,
  { point: { token, location } }: MissingDependency,
): Code | undefined {
  if (token instanceof ClassValue) return classCode(context, token);
  const fallback = typeof token === 'string' ? token : undefined;
  if (location && context.isOwn(location)) return [{ argumentOf: location, fallback }];
  return fallback === undefined ? undefined : [{ literal: fallback }];
}

function methodsOf(context: Context, token: Value): string[] {
  if (!context.isOwnClass(token)) return [];
  const { instancePrototype: prototype } = token;
  const names = prototype
    .ownKeys()
    .filter(
      (key) =>
        typeof key === 'string' &&
        /^[\w$]+$/.test(key) &&
        prototype.getOwn(key)?.value instanceof Closure,
    );
  return names.length > MAX_STUB_METHODS ? [] : names.map(String);
}

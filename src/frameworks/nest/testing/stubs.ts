// The fix that adds stubs for the providers that a testing module lacks.
import { ClassValue, Closure, type Value } from '../../../evaluator/index.js';
import { groupBy, type Code, type Location, type Remedy } from '../../../model/index.js';
import type { Context } from '../context.js';
import type { Provider } from '../graph.js';
import type { MissingDependency } from '../injection/missing-dependencies.js';
import { classCode, remedy } from '../list-changes.js';
import { AT_RUN_TIME } from '../look-ups/api.js';
import type { TestSetup } from './runners/test-setup.js';

/** A stub with more methods than this would bury the test. */
const MAX_STUB_METHODS = 4;

export function stubs(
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
    !needsModule && missing.every(({ consumer }) => acceptsStubs(context, consumer)),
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

/** Whether a provider can be created with stubs. Its constructor may use what it is given. */
function acceptsStubs(context: Context, { classes: [entry], injections }: Provider): boolean {
  const { evaluator, loader } = context;
  if (!(entry?.value instanceof ClassValue)) return false;
  const stubOf = (token: Value): Value =>
    evaluator.object(
      methodsOf(context, token).map((name) => [
        name,
        evaluator.native(name, { invokeWithItems: () => undefined }),
      ]),
    );
  const args = injections
    .filter(({ point }) => point.property === undefined)
    .map(({ point, isMissing }) => (isMissing ? stubOf(point.token) : AT_RUN_TIME));
  const known = loader.exceptions.length;
  const { status } = evaluator.construct(entry.value, args);
  // This is only a trial, so its exceptions are not the spec's.
  return loader.exceptions.splice(known).length === 0 && status === 'returned';
}

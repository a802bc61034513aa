// `TestingModuleBuilder`. It collects overrides until `compile()`.
import { Unknown, type Evaluator, type Value } from '../../../evaluator/index.js';
import type { Location, UnknownCause } from '../../../model/index.js';

export interface Override {
  /** False for a guard, interceptor, filter or pipe. */
  isProvider: boolean;
  kind: 'useValue' | 'useClass' | 'useFactory';
  value: Value;
  location: Location | undefined;
}

/** What a test has asked a builder for. */
export interface Blueprint {
  /** NestJS keeps one override for each token, whatever its kind. */
  overrides: Map<Value, Override>;
  moduleOverrides: Map<Value, Value>;
  mocker: Value;
  /** Set if an override may be missing from these, or may not apply. */
  uncertainty: UnknownCause | undefined;
}

const OVERRIDERS = [
  'overrideProvider',
  'overrideGuard',
  'overrideInterceptor',
  'overrideFilter',
  'overridePipe',
];
const KINDS = ['useValue', 'useClass', 'useFactory'] as const;

export function createBuilder(
  evaluator: Evaluator,
  compile: (blueprint: Blueprint) => Value,
): Value {
  const blueprint: Blueprint = {
    overrides: new Map(),
    moduleOverrides: new Map(),
    mocker: undefined,
    uncertainty: undefined,
  };
  const builder = evaluator.adopt(() => evaluator.object());
  const createdUnder = evaluator.uncertainty;
  const method = (name: string, work: (argument: Value) => Value): [string, Value] => [
    name,
    evaluator.native(name, { invoke: (_, [argument]) => work(argument) }),
  ];
  /** A method that changes the blueprint, and returns the builder. `subject` is what it overrides. */
  const change = (name: string, subject: Value, work: (argument: Value) => void): [string, Value] =>
    method(name, (argument) => {
      if (subject instanceof Unknown) blueprint.uncertainty ??= subject.cause;
      if (evaluator.uncertainty !== createdUnder) blueprint.uncertainty ??= evaluator.uncertainty;
      work(argument);
      return builder;
    });
  const overrider = (name: string): [string, Value] =>
    method(name, (token) => {
      const isProvider = name === 'overrideProvider';
      const uses = KINDS.map((kind) =>
        change(kind, token, (value) =>
          blueprint.overrides.set(token, { isProvider, kind, value, location: evaluator.callSite }),
        ),
      );
      return evaluator.object(uses);
    });
  const methods = [
    ...OVERRIDERS.map(overrider),
    method('overrideModule', (module) =>
      evaluator.object([
        change('useModule', module, (value) => blueprint.moduleOverrides.set(module, value)),
      ]),
    ),
    change('useMocker', undefined, (mocker) => void (blueprint.mocker = mocker)),
    method('setLogger', () => builder),
    method('compile', () => {
      blueprint.uncertainty ??= evaluator.escaped.get(builder);
      return evaluator.promise(() => compile(blueprint));
    }),
  ];
  for (const [name, value] of methods) builder.put(name, value);
  return builder;
}

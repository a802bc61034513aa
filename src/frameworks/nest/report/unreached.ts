// Finds the project's modules and injectable classes that start-up never reaches.
import { ClassValue, ObjectValue, type Value } from '../../../evaluator/index.js';
import { list, type AbsentBean, type Location } from '../../../model/index.js';
import type { Context } from '../context.js';
import { decoratedClasses } from '../../loading/other-classes.js';
import { KEYS } from '../loading/primitives.js';
import { moduleClassOf, settled } from '../scanning/scanner.js';
import type { NestModule } from '../graph.js';

/** Skips the beans in `known`, whose absence an environment variable already explains. */
export function unreached(context: Context, known: AbsentBean[]): AbsentBean[] {
  const { evaluator, modules } = context;
  const used = new Set<Value>(
    modules.flatMap((module) => [
      module.type,
      ...[...module.beans, ...module.injectables.values()].flatMap(({ token, classes }) => [
        token,
        ...classes.flatMap(({ value }) => (value instanceof ClassValue ? value.lineage : [])),
      ]),
    ]),
  );
  const explained = new Set(known.map(({ name }) => name));
  const others = decoratedClasses(context).filter(
    (type) => !used.has(type) && !explained.has(type.name),
  );
  const has = (type: ClassValue, key: string): boolean =>
    evaluator.metadata.get(key, type, undefined, false) === true;
  const unusedModules = others.filter((type) => has(type, KEYS.module));
  const inModules = unusedModules.flatMap((type) => absentModule(context, type, unusedModules));
  const listed = new Set(inModules.map(({ type }) => type));
  const unlisted = others.filter(
    (type) => !listed.has(type.name) && (has(type, KEYS.injectable) || has(type, KEYS.controller)),
  );
  return [
    ...inModules,
    ...unlisted.map((type) =>
      unlistedClass(context, type, has(type, KEYS.controller) ? 'controllers' : 'providers'),
    ),
  ];
}

/** A module that is loaded only after start-up, and its beans. */
export function loadedLater({ name, loadedAt, importedBy, beans }: NestModule): AbsentBean[] {
  const reason = 'LazyModuleLoader loads it only after start-up';
  const inside = {
    kind: 'lazy',
    reason: `it is in ${name}, and ${reason}`,
    leftOutWith: name,
  } as const;
  return [
    absent(name, name, loadedAt ?? importedBy[0]?.location, { kind: 'lazy', reason }),
    ...beans.map((bean) => ({
      ...absent(bean.name, bean.name, bean.location, inside),
      module: name,
    })),
  ];
}

function absent(
  name: string,
  type: string,
  at: Location | undefined,
  rest: Pick<AbsentBean, 'kind' | 'reason' | 'fix' | 'leftOutWith'>,
): AbsentBean {
  const origin = { kind: 'provider' as const, links: [{ label: name, location: at }] };
  return { name, type, location: at, origin, step: 0, ...rest };
}

function absentModule(
  context: Context,
  type: ClassValue,
  unusedModules: ClassValue[],
): AbsentBean[] {
  const { evaluator } = context;
  const { name } = type;
  const location = evaluator.locate(type);
  const importers = unusedModules
    .filter((other) => other !== type && importsOf(context, other).includes(type))
    .map((other) => other.name);
  const reason =
    importers.length > 0
      ? `only ${list(importers)} ${importers.length > 1 ? 'import' : 'imports'} it, from outside the application`
      : 'no module in the application imports it';
  const root = context.modules[0]?.name;
  const fix = `add ${importers[0] ?? name} to the imports of ${root}, or of a module below it`;
  const members = (['providers', 'controllers'] as const)
    .flatMap((key) => context.entriesOf(context.metadata(key, type), location))
    .flatMap(({ value, location: at }) => {
      if (!(value instanceof ObjectValue)) return [];
      const token = value instanceof ClassValue ? value : evaluator.get(value, 'provide');
      const instantiated =
        value instanceof ClassValue ? value : (evaluator.get(value, 'useClass') ?? token);
      const why = {
        kind: 'not-imported',
        reason: `it is in ${name}, and ${reason}`,
        leftOutWith: name,
        fix,
      } as const;
      return [
        { ...absent(context.nameOf(token), context.nameOf(instantiated), at, why), module: name },
      ];
    });
  return [absent(name, name, location, { kind: 'not-imported', reason, fix }), ...members];
}

function importsOf(context: Context, type: ClassValue): Value[] {
  return context
    .entriesOf(context.metadata('imports', type), undefined)
    .flatMap((entry) => settled(context, entry, true))
    .map(({ value }) => value && moduleClassOf(context, value));
}

function unlistedClass(context: Context, type: ClassValue, key: string): AbsentBean {
  return absent(type.name, type.name, context.evaluator.locate(type), {
    kind: 'not-provided',
    reason: `no module in the application lists it in its ${key}`,
    fix: `add ${type.name} to the ${key} of a module`,
  });
}

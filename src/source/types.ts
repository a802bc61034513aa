import type { Location, UnknownCause } from '../model/index.js';

/** A property that code outside its type can see. */
export interface PublicField {
  name: string;
  type?: Type;
  optional: boolean;
  isReadonly: boolean;
  location: Location;
}

/** What a type consists of, for code that makes a value of it from text. */
export interface Structure {
  /** For an enum or a union of literals: its members' values, by name. */
  choices?: Map<string, string | number>;
  /** For a class, an interface or an object type: its own fields. */
  fields?: PublicField[];
  /** For an object type with an index signature: the type of its values. */
  values?: Type;
  /** For a union: its members, without `null` and `undefined`. */
  members?: Type[];
}

/** A class, interface or alias. Its identity is its declaration. */
export interface TypeSymbol {
  name: string;
  /** `external` is a type whose declaration is not read: a global, or an unresolved import. */
  origin: 'project' | 'library' | 'external';
  /** The module that an external type is imported from. A global has none. */
  specifier?: string;
  /** The absolute path of its declaration. */
  file?: string;
  location?: Location;
  typeParameters: TypeVariable[];
  /** What it extends and implements, in terms of `typeParameters`. */
  supertypes(): Type[];
  structure?(): Structure;
  /** Set if its declaration is not available, so that its supertypes are unknown. */
  unknown?: UnknownCause;
}

export interface NominalType {
  kind: 'nominal';
  symbol: TypeSymbol;
  arguments: Type[];
}

export interface TypeVariable {
  kind: 'variable';
  name: string;
  bound(): Type | undefined;
}

export type Type =
  | NominalType
  | TypeVariable
  | { kind: 'intersection'; parts: Type[] }
  /** `any`, `unknown` or `object`. */
  | { kind: 'any' }
  /** A type with no name to match by, such as a union or an object literal. */
  | { kind: 'unnamed'; text: string; structure?(): Structure };

export const ANY: Type = { kind: 'any' };

export function nominal(symbol: TypeSymbol, typeArguments: Type[] = []): NominalType {
  return { kind: 'nominal', symbol, arguments: typeArguments };
}

/** Whether a type is the global of that name, such as `string` or `Array`. */
export function isGlobal(type: Type | undefined, name: string): boolean {
  if (type?.kind !== 'nominal') return false;
  const { symbol } = type;
  return symbol.origin === 'external' && symbol.specifier === undefined && symbol.name === name;
}

export function typeText(type: Type): string {
  switch (type.kind) {
    case 'any':
      return 'unknown';
    case 'variable':
      return type.name;
    case 'unnamed':
      return type.text;
    case 'intersection':
      return type.parts.map(typeText).join(' & ');
    case 'nominal': {
      const typeArguments = type.arguments.map(typeText).join(', ');
      if (isGlobal(type, 'Array')) return `${typeArguments}[]`;
      return typeArguments ? `${type.symbol.name}<${typeArguments}>` : type.symbol.name;
    }
  }
}

export type TypeBindings = Map<TypeVariable, Type>;

export function substitute(type: Type, bindings: TypeBindings): Type {
  const inner = (part: Type): Type => substitute(part, bindings);
  if (type.kind === 'variable') return bindings.get(type) ?? type;
  if (type.kind === 'intersection') return { ...type, parts: type.parts.map(inner) };
  if (type.kind !== 'nominal' || type.arguments.length === 0) return type;
  return nominal(type.symbol, type.arguments.map(inner));
}

export function bind(parameters: TypeVariable[], typeArguments: Type[]): TypeBindings {
  return new Map(
    parameters.flatMap((parameter, index) => {
      const argument = typeArguments[index];
      return argument ? [[parameter, argument] as const] : [];
    }),
  );
}

const ancestries = new WeakMap<Type, Map<TypeSymbol, NominalType>>();

/** The type and all its supertypes, with type arguments substituted at each level. */
export function ancestorsOf(type: Type): Map<TypeSymbol, NominalType> {
  let ancestors = ancestries.get(type);
  if (ancestors) return ancestors;
  ancestors = new Map();
  const queue = [type];
  for (const current of queue) {
    if (current.kind === 'intersection') queue.push(...current.parts);
    if (current.kind !== 'nominal' || ancestors.has(current.symbol)) continue;
    ancestors.set(current.symbol, current);
    const bindings = bind(current.symbol.typeParameters, current.arguments);
    queue.push(...current.symbol.supertypes().map((parent) => substitute(parent, bindings)));
  }
  ancestries.set(type, ancestors);
  return ancestors;
}

/** The names of these types and all their supertypes, except `own`. */
export function supertypeNames(types: Type[], own: string): string[] {
  const names = types.flatMap((type) => [...ancestorsOf(type).keys()].map(({ name }) => name));
  return [...new Set(names)].filter((name) => name !== own);
}

/** The type argument that `type` binds to each type parameter of its ancestors. */
export function inheritedBindings(type: Type): TypeBindings {
  return new Map(
    [...ancestorsOf(type).values()].flatMap((ancestor) => [
      ...bind(ancestor.symbol.typeParameters, ancestor.arguments),
    ]),
  );
}

/** `raw` means that it matches only because `actual` leaves a type argument unspecified. */
export type Assignability = 'yes' | 'raw' | 'no';

export function assignability(actual: Type, wanted: Type): Assignability {
  if (wanted.kind === 'any') return 'yes';
  if (wanted.kind === 'intersection') {
    return weakest(wanted.parts.map((part) => assignability(actual, part)));
  }
  if (wanted.kind !== 'nominal') return 'no';
  const ancestor = ancestorsOf(actual).get(wanted.symbol);
  return ancestor ? compareArguments(ancestor, wanted) : 'no';
}

function compareArguments(actual: NominalType, wanted: NominalType): Assignability {
  return weakest(
    wanted.arguments.map((argument, index) => sameType(actual.arguments[index] ?? ANY, argument)),
  );
}

/** Type arguments are invariant, as in Java. */
function sameType(actual: Type, wanted: Type): Assignability {
  if (wanted.kind === 'any' || wanted.kind === 'variable') return 'yes';
  if (actual.kind === 'any' || actual.kind === 'variable') return 'raw';
  if (actual.kind === 'nominal' && wanted.kind === 'nominal') {
    return actual.symbol === wanted.symbol ? compareArguments(actual, wanted) : 'no';
  }
  return typeText(actual) === typeText(wanted) ? 'yes' : 'no';
}

function weakest(answers: Assignability[]): Assignability {
  if (answers.includes('no')) return 'no';
  return answers.includes('raw') ? 'raw' : 'yes';
}

export function structureOf(type: Type | undefined): Structure {
  if (type?.kind === 'unnamed') return type.structure?.() ?? {};
  return (type?.kind === 'nominal' && type.symbol.structure?.()) || {};
}

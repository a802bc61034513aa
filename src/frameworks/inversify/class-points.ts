// Works out a class's injection points from its metadata, by the rules of each version.
import { FunctionValue, NativeFunction, ObjectValue, Unknown } from '../../evaluator/index.js';
import type { Evaluator, Key, Value } from '../../evaluator/index.js';
import type { Defect } from '../binders/faults.js';
import type { Point } from '../binders/graph.js';
import {
  emittedParameters,
  lengthOf,
  lineageOf,
  parameterPoint,
  unknownDecorator,
  unknownMetadata,
  unknownPoint,
} from '../binders/parameters.js';
import type { ClassRecord, Element } from './decorators.js';
import { fewerThanBase, noInjectable, withoutToken } from './defects.js';
import type { Behaviour } from './version.js';

/** A point that sets a property has its key. */
export interface ClassPoint extends Point {
  key?: Key;
}

/** A parameter's point. It is `undefined` if the parameter has no token. */
type Parameter = ClassPoint | 'unmanaged' | undefined;

interface Metadata {
  parameters: Parameter[];
  properties: Map<Key, ClassPoint | undefined>;
}

/** The types that version 7 and later do not take for tokens. */
const NOT_TOKENS = ['Array', 'BigInt', 'Boolean', 'Function', 'Number', 'Object', 'String'];

export class ClassPoints {
  constructor(
    private readonly evaluator: Evaluator,
    private readonly records: ReadonlyMap<Value, ClassRecord>,
    private readonly behaviour: Behaviour,
  ) {}

  of(type: FunctionValue, checksBase: boolean): ClassPoint[] | Defect {
    const { evaluator, behaviour } = this;
    const { parameters, properties } = behaviour.isLegacy
      ? this.legacyMetadata(type)
      : this.metadata(type);
    const points = [...parameters, ...properties.values()].filter(
      (each) => typeof each === 'object',
    );
    const defect = this.defectOf(type, { parameters, properties }, checksBase, points.length);
    if (!defect) return points;
    const cause = unknownMetadata(type);
    return cause ? [unknownPoint(cause, evaluator.locate(type))] : defect;
  }

  /** The names of the `@postConstruct()` methods. */
  initializersOf(type: Value): Value[] {
    const own = (each: Value): Value[] => this.records.get(each)?.postConstruct ?? [];
    if (this.behaviour.isLegacy) {
      return (
        lineageOf(type)
          .map(own)
          .find(({ length }) => length > 0) ?? []
      );
    }
    const bases = this.records.get(type)?.bases ?? [];
    return [...new Set([...bases.flatMap((base) => this.initializersOf(base.type)), ...own(type)])];
  }

  private defectOf(
    type: FunctionValue,
    { parameters, properties }: Metadata,
    checksBase: boolean,
    amount: number,
  ): Defect | undefined {
    const { evaluator, behaviour } = this;
    const isInjectable = (each: Value): boolean => this.records.get(each)?.isInjectable === true;
    if (behaviour.needsInjectable && !lineageOf(type).some(isInjectable)) {
      return noInjectable(evaluator, type);
    }
    const required = behaviour.isLegacy ? 0 : (lengthOf(evaluator, type) ?? 0);
    const gap = parameters.includes(undefined) ? parameters.indexOf(undefined) : parameters.length;
    if (gap < Math.max(required, parameters.length)) {
      const point = parameterPoint(evaluator, type, gap, undefined);
      return withoutToken(evaluator, type, point.via, isInjectable(type));
    }
    const [key] = [...properties].find(([, point]) => !point) ?? [];
    if (key !== undefined) return withoutToken(evaluator, type, `property ${String(key)}`, true);
    if (!behaviour.isLegacy || !checksBase) return undefined;
    for (const base of lineageOf(type).slice(1)) {
      const inBase = this.legacyMetadata(base);
      const needed = [...inBase.parameters, ...inBase.properties.values()].filter(
        (each) => typeof each === 'object',
      ).length;
      if (needed > 0) return amount < needed ? fewerThanBase(evaluator, type, base) : undefined;
    }
    return undefined;
  }

  /** Version 6 inherits the emitted types and the decorated parameters separately, and all properties. */
  private legacyMetadata(type: ObjectValue): Metadata {
    const { evaluator, records } = this;
    const lineage = lineageOf(type);
    const emitter = lineage.find((each) => emittedParameters(evaluator, each));
    const emitted = (emitter && emittedParameters(evaluator, emitter)) ?? [];
    const owner = lineage.find((each) => records.get(each)?.parameters.size) ?? emitter;
    const elements = records.get(owner)?.parameters ?? new Map<number, Element>();
    const length = this.behaviour.needsInjectable
      ? Math.max(lengthOf(evaluator, type) ?? 0, elements.size)
      : Math.max(emitted.length, ...[...elements.keys()].map((index) => index + 1));
    const parameters = Array.from({ length }, (_, index) => {
      const element = elements.get(index);
      // Before 6.1, a parameter with only `@named()` or the like still takes its token from its type.
      const fallback =
        this.behaviour.needsInjectable && element && !element.kind ? emitted[index]?.() : undefined;
      const completed: Element | undefined = fallback
        ? { ...element, kind: 'single', token: fallback.token }
        : element;
      return (
        this.parameter(element ? owner : emitter, index, completed) ??
        (element ? undefined : emitted[index]?.())
      );
    });
    return {
      parameters,
      properties: new Map(lineage.toReversed().flatMap((each) => [...this.propertiesOf(each)])),
    };
  }

  /** Later versions use a class's own metadata, and that of the bases that it names. */
  private metadata(type: Value): Metadata {
    const record = this.records.get(type);
    const emitted =
      record?.isInjectable && type instanceof ObjectValue
        ? (emittedParameters(this.evaluator, type) ?? [])
        : [];
    const parameters: Parameter[] = [];
    const properties: Metadata['properties'] = new Map();
    const merge = (more: Parameter[]): void =>
      more.forEach((parameter, index) => void (parameters[index] = parameter ?? parameters[index]));
    for (const base of record?.bases ?? []) {
      const inherited = this.metadata(base.type);
      if (base.parameters) merge(inherited.parameters);
      for (const [key, point] of base.properties ? inherited.properties : []) {
        properties.set(key, point);
      }
    }
    const length = Math.max(
      emitted.length,
      ...[...(record?.parameters.keys() ?? [])].map((index) => index + 1),
    );
    const own = Array.from({ length }, (_, index) => {
      const element = record?.parameters.get(index);
      const point = element ? undefined : emitted[index]?.();
      return (
        this.parameter(type, index, element) ?? (point && this.isToken(point) ? point : undefined)
      );
    });
    const last = own.findLastIndex(
      (parameter, index) => parameter ?? record?.parameters.has(index),
    );
    merge(own.slice(0, last + 1));
    return {
      parameters: Array.from(parameters),
      properties: new Map([...properties, ...this.propertiesOf(type)]),
    };
  }

  private isToken({ token, erased }: Point): boolean {
    return !erased && !(token instanceof NativeFunction && NOT_TOKENS.includes(token.name));
  }

  private parameter(owner: Value, index: number, element: Element | undefined): Parameter {
    const base = parameterPoint(this.evaluator, owner, index, undefined);
    if (element?.kind) {
      return element.kind === 'unmanaged' ? 'unmanaged' : this.pointOf(base, element);
    }
    const failure = unknownDecorator(owner, index);
    return failure && { ...base, token: new Unknown(failure) };
  }

  private propertiesOf(type: Value): Metadata['properties'] {
    const managed = [...(this.records.get(type)?.properties ?? [])].filter(
      ([, { kind }]) => kind !== 'unmanaged',
    );
    return new Map(
      managed.map(([key, element]) => {
        const base = {
          token: undefined,
          via: `property ${String(key)}`,
          location: element.location,
          member: String(key),
          key,
        };
        return [key, element.kind && this.pointOf(base, element)];
      }),
    );
  }

  private pointOf(
    base: ClassPoint,
    { kind, token, name, tags, optional, chained, location }: Element,
  ): ClassPoint {
    const multiple = kind === 'multiple';
    return { ...base, token, multiple, name, tags, optional, chained, location };
  }
}

/** The token that a `LazyServiceIdentifier` stands for, or else the token itself. */
export function unwrapped(evaluator: Evaluator, token: Value): Value {
  const isObject = token instanceof ObjectValue && !(token instanceof FunctionValue);
  const unwrap = isObject ? evaluator.read(token, 'unwrap') : undefined;
  return unwrap instanceof FunctionValue ? evaluator.invokeNested(unwrap, [], token) : token;
}

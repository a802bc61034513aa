// Models the `beanscope` module for evaluated code, whether or not any version of it is installed.
import { ObjectValue } from '../../../evaluator/index.js';
import type {
  Evaluator,
  EvaluatorOptions,
  Item,
  NameOrigin,
  Value,
} from '../../../evaluator/index.js';
import {
  ConfigurationPhase,
  FilterType,
  Ordered,
  ScopedProxyMode,
} from '../../../vocabulary/index.js';
import { ANNOTATION_TYPES } from './annotation-types.js';
import {
  SIMPLE_CLASSES,
  simpleClasses,
  STATIC_METHODS,
  type StaticMethod,
} from './vocabulary-classes.js';

export const VOCABULARY = 'beanscope';

/**
 * Frameworks with decorators of the same names, such as `Component` or `Inject`. Theirs are never
 * treated as the vocabulary's.
 */
const OTHER_FRAMEWORKS = [
  '@angular',
  '@inversifyjs',
  '@loopback',
  '@midwayjs',
  '@nestjs',
  '@stencil',
  '@tsed',
  'inversify',
  'routing-controllers',
  'tsyringe',
  'typedi',
  'vue-class-component',
  'vue-facing-decorator',
  'vue-property-decorator',
];

const CLASSES = new Set(['RootBeanDefinition', 'GenericBeanDefinition', 'TypeExcludeFilter']);
const ENUMS = { FilterType, ConfigurationPhase, ScopedProxyMode, Ordered };

/** The attribute in which the marker for a built-in decorator stores its arguments. */
export const ARGUMENTS = 'arguments';

function kindOf(name: string): 'class' | 'enum' | 'function' {
  if (CLASSES.has(name) || Object.hasOwn(SIMPLE_CLASSES, name)) return 'class';
  return name in ENUMS ? 'enum' : 'function';
}

export interface VocabularyHooks {
  evaluator(): Evaluator;
  /** Implements `new RootBeanDefinition(…)`. */
  newDefinition(args: Value[], prototype: ObjectValue): Value;
  callStatic(method: StaticMethod, args: Value[]): Value;
}

export class VocabularyModel implements EvaluatorOptions {
  /** The names that were treated as the vocabulary's although they do not come from `beanscope`. */
  readonly takenByName = new Set<string>();

  private exports: ObjectValue | undefined;

  constructor(
    private readonly hooks: VocabularyHooks,

    /** Whether the project's own declarations of these names are treated as the vocabulary's. */
    readonly readsByName: boolean,
  ) {}

  isModelled(specifier: string): boolean {
    return specifier === VOCABULARY;
  }

  module(): ObjectValue {
    this.exports ??= this.hooks.evaluator().adopt((prototype) => this.build(prototype));
    return this.exports;
  }

  byName(name: string, origin: NameOrigin): Value {
    if (origin.kind === 'unresolved' && isOtherFramework(origin.specifier)) {
      return ANNOTATION_TYPES.has(name) ? this.inertDecorator(name) : undefined;
    }
    if (origin.kind === 'declared' && !(this.readsByName && origin.as === kindOf(name))) {
      return undefined;
    }
    const value = this.module().getOwn(name)?.value;
    if (value !== undefined) this.takenByName.add(name);
    return value;
  }

  private inertDecorator(name: string): Value {
    const evaluator = this.hooks.evaluator();
    const decorator = evaluator.native(name, { invokeWithItems: () => undefined });
    return evaluator.native(name, { invokeWithItems: () => decorator });
  }

  private build(prototype: ObjectValue): ObjectValue {
    const evaluator = this.hooks.evaluator();
    const exports = evaluator.instance(prototype);
    const compose = (_: Value, parts: readonly Item[]): Value =>
      evaluator.marker(undefined, new Map(), [...parts]);
    exports.put('compose', evaluator.native('compose', { invokeWithItems: compose }));
    for (const name of ANNOTATION_TYPES.keys()) {
      const type = evaluator.native(name, {
        invokeWithItems: (_, args): Value =>
          evaluator.marker(type, new Map([[ARGUMENTS, evaluator.array([...args])]]), []),
      });
      exports.put(name, type);
    }
    for (const [name, members] of Object.entries(ENUMS)) {
      exports.put(name, Object.assign(evaluator.object(Object.entries(members)), { frozen: true }));
    }
    for (const name of CLASSES) exports.put(name, this.buildClass(name));
    for (const [name, type] of simpleClasses(evaluator)) exports.put(name, type);
    for (const [name, method] of Object.entries(STATIC_METHODS)) {
      const invoke = (_: Value, args: Value[]): Value => this.hooks.callStatic(method, args);
      exports.put(name, evaluator.object([[method, evaluator.native(method, { invoke })]]));
    }
    return exports;
  }

  private buildClass(name: string): Value {
    const evaluator = this.hooks.evaluator();
    const prototype = evaluator.object();
    const isFilter = name === 'TypeExcludeFilter';
    if (isFilter) prototype.put('match', evaluator.native('match', { invoke: () => false }), false);
    const type = evaluator.native(name, {
      construct: (args, wanted) =>
        isFilter ? evaluator.instance(wanted) : this.hooks.newDefinition(args, wanted),
    });
    type.put('prototype', prototype, false);
    return type;
  }
}

export function isOtherFramework(specifier: string | undefined): boolean {
  return OTHER_FRAMEWORKS.some((name) => specifier === name || specifier?.startsWith(`${name}/`));
}

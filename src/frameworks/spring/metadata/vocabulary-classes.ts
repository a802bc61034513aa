// The vocabulary's classes that user code extends or instantiates, for evaluated code.
import type { Evaluator, ObjectValue, Value } from '../../../evaluator/index.js';

interface ClassModel {
  parent?: string;
  /** The fields that the constructor's arguments go to. */
  fields?: string[];
  /** Each method returns a field. */
  getters?: Record<string, string>;
}

const SOURCE = '#source';
const contextEvent: ClassModel = {
  parent: 'ApplicationEvent',
  getters: { getApplicationContext: SOURCE },
};
const nestedCondition: ClassModel = {
  fields: ['phase'],
  getters: { getConfigurationPhase: 'phase' },
};

/** A parent comes before its subclasses. */
export const SIMPLE_CLASSES: Record<string, ClassModel> = {
  ApplicationEvent: { fields: [SOURCE], getters: { getSource: SOURCE } },
  ApplicationEnvironmentPreparedEvent: {
    parent: 'ApplicationEvent',
    getters: { getEnvironment: SOURCE },
  },
  ContextRefreshedEvent: contextEvent,
  ApplicationStartedEvent: contextEvent,
  ApplicationReadyEvent: contextEvent,
  ContextClosedEvent: contextEvent,
  AnyNestedCondition: nestedCondition,
  AllNestedConditions: nestedCondition,
  NoneNestedConditions: nestedCondition,
  MapPropertySource: { fields: ['name', 'source'] },
};

export function simpleClasses(evaluator: Evaluator): [string, Value][] {
  const prototypes = new Map<string | undefined, ObjectValue>();
  return Object.entries(SIMPLE_CLASSES).map(([name, model]) => {
    const { parent, getters = {}, fields = SIMPLE_CLASSES[parent ?? '']?.fields ?? [] } = model;
    const inherited = prototypes.get(parent);
    const prototype = inherited ? evaluator.instance(inherited) : evaluator.object();
    prototypes.set(name, prototype);
    for (const [method, field] of Object.entries(getters)) {
      prototype.put(
        method,
        evaluator.native(method, { invoke: (self) => evaluator.get(self, field) }),
        false,
      );
    }
    const construct = (args: Value[], wanted: ObjectValue): Value => {
      const instance = evaluator.instance(wanted);
      fields.forEach((field, index) => instance.put(field, args[index], field !== SOURCE));
      return instance;
    };
    const type = evaluator.native(name, { construct });
    type.put('prototype', prototype, false);
    prototype.put('constructor', type, false);
    return [name, type];
  });
}

/** The vocabulary's objects whose one method needs the container. */
export const STATIC_METHODS = {
  SpringFactoriesLoader: 'loadFactoryNames',
  AutoConfigurationPackages: 'get',
} as const;

export type StaticMethod = (typeof STATIC_METHODS)[keyof typeof STATIC_METHODS];

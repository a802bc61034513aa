// The vocabulary's decorators: what their arguments mean, and their meta-annotations.
import { Fields, type Plain } from '../user-code/runtime.js';

export type Attributes = Record<string, Plain>;

export interface AnnotationType {
  /** The attribute that a positional argument sets. Defaults to `value`. */
  positional?: string;
  /** Whether it takes any number of arguments, which are collected into a list. */
  variadic?: boolean;
  defaults?: Attributes;
  /** Returns its meta-annotations, each as a name and attributes. */
  carries?: (attributes: Attributes) => [string, Attributes][];
}

const stereotype: AnnotationType = {
  defaults: { value: '' },
  carries: ({ value }) => [['Component', { value }]],
};
const list: AnnotationType = { variadic: true };

const TYPES = {
  SpringBootApplication: {
    carries: ({ proxyBeanMethods, exclude, excludeName, ...scan }) => [
      ['SpringBootConfiguration', { proxyBeanMethods }],
      ['EnableAutoConfiguration', { exclude, excludeName }],
      [
        'ComponentScan',
        { basePackages: scan.scanBasePackages, basePackageClasses: scan.scanBasePackageClasses },
      ],
    ],
  },
  SpringBootConfiguration: {
    carries: ({ proxyBeanMethods }) => [['Configuration', { proxyBeanMethods }]],
  },
  EnableAutoConfiguration: { carries: () => [['AutoConfigurationPackage', {}]] },
  AutoConfigurationPackage: {},
  Component: { defaults: { value: '' } },
  Service: stereotype,
  Repository: stereotype,
  Controller: stereotype,
  ManagedBean: { defaults: { value: '' } },
  Configuration: { ...stereotype, defaults: { value: '', proxyBeanMethods: true } },
  ComponentScan: { positional: 'basePackages', defaults: { useDefaultFilters: true } },
  Import: list,
  ImportResource: list,
  PropertySource: {},
  Order: {},
  Bean: { positional: 'name' },
  Primary: {},
  Lazy: { defaults: { value: true } },
  Scope: {},
  DependsOn: list,
  Conditional: list,
  Profile: list,
  ConditionalOnProperty: { positional: 'name' },
  ConditionalOnBean: list,
  ConditionalOnMissingBean: list,
  ConditionalOnSingleCandidate: {},
  ConditionalOnClass: list,
  ConditionalOnMissingClass: list,
  ConditionalOnResource: list,
  AutoConfiguration: {
    carries: ({ before, after }) => [
      ['Configuration', { proxyBeanMethods: false }],
      ['AutoConfigureBefore', { value: before }],
      ['AutoConfigureAfter', { value: after }],
    ],
  },
  AutoConfigureOrder: {},
  AutoConfigureBefore: list,
  AutoConfigureAfter: list,
  Autowired: { defaults: { required: true } },
  Inject: {},
  Resource: { positional: 'name' },
  Qualifier: {},
  Value: {},
  PostConstruct: {},
  PreDestroy: {},
  ConfigurationProperties: { positional: 'prefix' },
  EnableConfigurationProperties: list,
  ConfigurationPropertiesScan: { positional: 'basePackages' },
  ConstructorBinding: {},
  EventListener: { positional: 'classes', variadic: true },
  ConditionalOnExpression: {},
} satisfies Record<string, AnnotationType>;

export type AnnotationName = keyof typeof TYPES;

export const ANNOTATION_TYPES = new Map<string, AnnotationType>(Object.entries(TYPES));

/** Converts a decorator's arguments to attributes. */
export function attributesFrom(type: AnnotationType, args: Plain[]): Attributes {
  const [first] = args;
  if (first instanceof Fields) return Object.fromEntries(first.values);
  if (args.length === 0) return {};
  return { [type.positional ?? 'value']: type.variadic ? args : first };
}

import type { BeanScope } from './bean-definition.js';
import {
  marker,
  type AnnotationType,
  type ClassReference,
  type Decorator,
  type OneOrMany,
} from './decorator.js';
import type { BeanNameGenerator, Condition } from './roles.js';

export interface EnableAutoConfigurationOptions {
  exclude?: OneOrMany<ClassReference>;
  /** Qualified names, such as `acme-mail/dist/auto#MailAutoConfiguration`. */
  excludeName?: OneOrMany<string>;
}

export interface SpringBootApplicationOptions extends EnableAutoConfigurationOptions {
  scanBasePackages?: OneOrMany<string>;
  scanBasePackageClasses?: OneOrMany<ClassReference>;
  proxyBeanMethods?: boolean;
}

export interface ConfigurationOptions {
  value?: string;
  /** `false` selects lite mode: calls between `@Bean` methods bypass the container. */
  proxyBeanMethods?: boolean;
}

export enum FilterType {
  ANNOTATION = 'ANNOTATION',
  ASSIGNABLE_TYPE = 'ASSIGNABLE_TYPE',
  REGEX = 'REGEX',
  CUSTOM = 'CUSTOM',
}

export interface ComponentScanFilter {
  /** Defaults to `ANNOTATION`. */
  type?: FilterType;
  /**
   * Annotations, classes or `TypeFilter`s, depending on `type`. For an interface, pass its name as
   * a string.
   */
  classes?: OneOrMany<ClassReference | AnnotationType | string>;
  /** For `REGEX`: must match the whole qualified name. */
  pattern?: OneOrMany<string>;
}

export interface ComponentScanOptions {
  /** Folders, relative to the file of the decorated class. */
  basePackages?: OneOrMany<string>;
  basePackageClasses?: OneOrMany<ClassReference>;
  includeFilters?: OneOrMany<ComponentScanFilter>;
  excludeFilters?: OneOrMany<ComponentScanFilter>;
  useDefaultFilters?: boolean;
  lazyInit?: boolean;
  nameGenerator?: ClassReference<BeanNameGenerator>;
}

export interface PropertySourceOptions {
  value: OneOrMany<string>;
  name?: string;
  ignoreResourceNotFound?: boolean;
  encoding?: string;
}

export interface BeanOptions {
  /** The first name is the bean's, and the rest are aliases. */
  name?: OneOrMany<string>;
  initMethod?: string;
  /** By default, a `close` or `shutdown` method is called if there is one. `''` disables that. */
  destroyMethod?: string;
  autowireCandidate?: boolean;
}

export interface PropertyConditionOptions {
  prefix?: string;
  name: OneOrMany<string>;
  havingValue?: string;
  matchIfMissing?: boolean;
}

export interface BeanConditionOptions {
  value?: OneOrMany<ClassReference>;
  /** Interfaces or classes, by name. */
  type?: OneOrMany<string>;
  name?: OneOrMany<string>;
  annotation?: OneOrMany<AnnotationType>;
  ignored?: OneOrMany<ClassReference | string>;
}

export interface BeanCondition {
  (...classes: (ClassReference | string)[]): Decorator;
  (options: BeanConditionOptions): Decorator;
}

export interface AutoConfigurationOptions {
  before?: OneOrMany<ClassReference | string>;
  after?: OneOrMany<ClassReference | string>;
}

export enum ScopedProxyMode {
  NO = 'NO',
  /** Injects a proxy that looks the bean up on each use. */
  TARGET_CLASS = 'TARGET_CLASS',
}

export interface ScopeOptions {
  value?: BeanScope;
  proxyMode?: ScopedProxyMode;
}

export interface ConfigurationPropertiesOptions {
  prefix?: string;
  /** With `false`, a key under the prefix that no field takes stops start-up. */
  ignoreUnknownFields?: boolean;
  /** With `true`, a value that does not convert leaves its field unchanged. */
  ignoreInvalidFields?: boolean;
}

export interface EventListenerOptions {
  classes?: OneOrMany<ClassReference>;
  /** An expression, in which `#name` is the method's parameter of that name. */
  condition?: string;
}

/** Marks a configuration class that scans its own folder and enables auto-configuration. */
export const SpringBootApplication: (options?: SpringBootApplicationOptions) => Decorator = marker;
export const SpringBootConfiguration: (options?: { proxyBeanMethods?: boolean }) => Decorator =
  marker;
export const EnableAutoConfiguration: (options?: EnableAutoConfigurationOptions) => Decorator =
  marker;
export const AutoConfigurationPackage: () => Decorator = marker;

export const Component: (name?: string) => Decorator = marker;
export const Service: (name?: string) => Decorator = marker;
export const Repository: (name?: string) => Decorator = marker;
export const Controller: (name?: string) => Decorator = marker;
export const ManagedBean: (name?: string) => Decorator = marker;
export const Configuration: (nameOrOptions?: string | ConfigurationOptions) => Decorator = marker;

/** Registers the components in a folder and its subfolders. Defaults to the class's own folder. */
export const ComponentScan: (folder?: OneOrMany<string> | ComponentScanOptions) => Decorator =
  marker;
/** Imports plain classes, configurations, `ImportSelector`s and registrars. */
export const Import: (...classes: ClassReference[]) => Decorator = marker;
/** Imports bean definitions from XML files. */
export const ImportResource: (...locations: string[]) => Decorator = marker;
export const PropertySource: (location: OneOrMany<string> | PropertySourceOptions) => Decorator =
  marker;
/** Lower values come first. */
export const Order: (order: number) => Decorator = marker;

export const Bean: (nameOrOptions?: OneOrMany<string> | BeanOptions) => Decorator = marker;
export const Primary: () => Decorator = marker;
export const Lazy: (lazy?: boolean) => Decorator = marker;
export const Scope: (scope: BeanScope | ScopeOptions) => Decorator = marker;
export const DependsOn: (...beanNames: string[]) => Decorator = marker;

export const Conditional: (...conditions: ClassReference<Condition>[]) => Decorator = marker;
/** Matches when any expression does. An expression may use `!`, `&`, `|` and parentheses. */
export const Profile: (...expressions: string[]) => Decorator = marker;
export const ConditionalOnProperty: (
  nameOrOptions: OneOrMany<string> | PropertyConditionOptions,
) => Decorator = marker;
/** Sees only the definitions that are registered before the condition is evaluated. */
export const ConditionalOnBean: BeanCondition = marker;
/** Sees only the definitions that are registered before the condition is evaluated. */
export const ConditionalOnMissingBean: BeanCondition = marker;
export const ConditionalOnSingleCandidate: (type: ClassReference | { type: string }) => Decorator =
  marker;
/** Each name is `package` or `package#Export`. */
export const ConditionalOnClass: (...names: string[]) => Decorator = marker;
/** Each name is `package` or `package#Export`. */
export const ConditionalOnMissingClass: (...names: string[]) => Decorator = marker;
export const ConditionalOnResource: (...locations: string[]) => Decorator = marker;

export const AutoConfiguration: (options?: AutoConfigurationOptions) => Decorator = marker;
export const AutoConfigureOrder: (order: number) => Decorator = marker;
export const AutoConfigureBefore: (...classes: (ClassReference | string)[]) => Decorator = marker;
export const AutoConfigureAfter: (...classes: (ClassReference | string)[]) => Decorator = marker;

export const Autowired: (options?: { required?: boolean }) => Decorator = marker;
export const Inject: () => Decorator = marker;
/** Injects a bean by name. The name defaults to the field's name. */
export const Resource: (name?: string) => Decorator = marker;
export const Qualifier: (name: string) => Decorator = marker;
/** Injects text such as `${key:default}`, converted to the declared type. */
export const Value: (expression: string) => Decorator = marker;

export const PostConstruct: () => Decorator = marker;
export const PreDestroy: () => Decorator = marker;

/** Binds the properties under a prefix to a bean's public fields. It does not register the bean. */
export const ConfigurationProperties: (
  prefix?: string | ConfigurationPropertiesOptions,
) => Decorator = marker;
export const EnableConfigurationProperties: (...classes: ClassReference[]) => Decorator = marker;
/** Registers the properties classes in a folder. Defaults to the class's own folder. */
export const ConfigurationPropertiesScan: (
  folder?: OneOrMany<string> | Pick<ComponentScanOptions, 'basePackages' | 'basePackageClasses'>,
) => Decorator = marker;
/** Binds the constructor's parameters instead of the fields. */
export const ConstructorBinding: () => Decorator = marker;

/** Without classes, the method listens for the type of its parameter. */
export const EventListener: {
  (...classes: ClassReference[]): Decorator;
  (options: EventListenerOptions): Decorator;
} = marker;

/** Placeholders are pasted into the expression as text, before it is parsed. */
export const ConditionalOnExpression: (expression: string) => Decorator = marker;

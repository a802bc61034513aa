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
  /** `false` is lite mode, in which a call to a sibling `@Bean` method is a plain call. */
  proxyBeanMethods?: boolean;
}

export enum FilterType {
  ANNOTATION = 'ANNOTATION',
  ASSIGNABLE_TYPE = 'ASSIGNABLE_TYPE',
  REGEX = 'REGEX',
  CUSTOM = 'CUSTOM',
}

export interface ComponentScanFilter {
  /** `ANNOTATION` when left out. */
  type?: FilterType;
  /** Annotations, classes or `TypeFilter`s, by `type`. An interface is its name in a string. */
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
  /** `''` turns off the inferred `close` or `shutdown`. */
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

/** A configuration that scans its own folder and imports auto-configuration. */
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

/** Registers the components below a folder, by default that of the decorated class. */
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
export const Scope: (scope: BeanScope) => Decorator = marker;
export const DependsOn: (...beanNames: string[]) => Decorator = marker;

export const Conditional: (...conditions: ClassReference<Condition>[]) => Decorator = marker;
/** Matches when any expression does. An expression may use `!`, `&`, `|` and parentheses. */
export const Profile: (...expressions: string[]) => Decorator = marker;
export const ConditionalOnProperty: (
  nameOrOptions: OneOrMany<string> | PropertyConditionOptions,
) => Decorator = marker;
/** Sees only the definitions that are registered by the time it is asked. */
export const ConditionalOnBean: BeanCondition = marker;
/** Sees only the definitions that are registered by the time it is asked. */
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
/** Injects by name, which defaults to the field's. */
export const Resource: (name?: string) => Decorator = marker;
export const Qualifier: (name: string) => Decorator = marker;
/** Injects text such as `${key:default}`, converted to the declared type. */
export const Value: (expression: string) => Decorator = marker;

export const PostConstruct: () => Decorator = marker;
export const PreDestroy: () => Decorator = marker;

// The container recognises these interfaces in the `implements` clause of a class or its bases.
import type { BeanDefinition } from './bean-definition.js';
import type {
  AnnotationMetadata,
  ApplicationArguments,
  ApplicationContext,
  ConfigurableEnvironment,
  BeanDefinitionRegistry,
  ConditionContext,
  ConfigurableListableBeanFactory,
  Environment,
  ResourceLoader,
  StringValueResolver,
} from './context.js';
import type { Class, ClassReference } from './decorator.js';

export interface ImportSelector {
  /** Returns classes, or their qualified names. */
  selectImports(metadata: AnnotationMetadata): readonly (ClassReference | string)[];
  /** Returns a test for the qualified names to drop, from this selector and those that it leads to. */
  getExclusionFilter?(): ((className: string) => boolean) | undefined;
}

/** An `ImportSelector` that runs after all other configuration classes have been parsed. */
export type DeferredImportSelector = ImportSelector;

export interface ImportBeanDefinitionRegistrar {
  registerBeanDefinitions(metadata: AnnotationMetadata, registry: BeanDefinitionRegistry): void;
}

export interface Condition {
  matches(context: ConditionContext, metadata: AnnotationMetadata): boolean;
}

export enum ConfigurationPhase {
  PARSE_CONFIGURATION = 'PARSE_CONFIGURATION',
  REGISTER_BEAN = 'REGISTER_BEAN',
}

/** A condition that is evaluated in one phase only. */
export interface ConfigurationCondition extends Condition {
  getConfigurationPhase(): ConfigurationPhase;
}

export interface TypeFilter {
  match(metadata: AnnotationMetadata): boolean;
}

/** Excludes matching classes from the application's scan. Register it from an initializer. */
export class TypeExcludeFilter implements TypeFilter {
  match(_metadata: AnnotationMetadata): boolean {
    return false;
  }
}

export interface BeanNameGenerator {
  generateBeanName(definition: BeanDefinition, registry: BeanDefinitionRegistry): string;
}

export interface AutoConfigurationImportFilter {
  /** Returns, for each qualified name, whether to keep it. */
  match(classNames: string[]): boolean[];
}

export interface AutoConfigurationImportEvent {
  getCandidateConfigurations(): string[];
  getExclusions(): string[];
}

export interface AutoConfigurationImportListener {
  onAutoConfigurationImportEvent(event: AutoConfigurationImportEvent): void;
}

/** It runs only if it is listed in `spring.factories`. */
export interface EnvironmentPostProcessor {
  postProcessEnvironment(environment: ConfigurableEnvironment): void | Promise<void>;
}

export interface ApplicationContextInitializer {
  initialize(context: ApplicationContext): void;
}

export interface BeanFactoryPostProcessor {
  postProcessBeanFactory(beanFactory: ConfigurableListableBeanFactory): void;
}

export interface BeanDefinitionRegistryPostProcessor {
  postProcessBeanDefinitionRegistry(registry: BeanDefinitionRegistry): void;
  postProcessBeanFactory?(beanFactory: ConfigurableListableBeanFactory): void;
}

/** Each method returns the bean or a replacement, or `null` to skip later post-processors. */
export interface BeanPostProcessor {
  postProcessBeforeInitialization?(bean: unknown, name: string): unknown;
  postProcessAfterInitialization?(bean: unknown, name: string): unknown;
}

export interface Ordered {
  getOrder(): number;
}

export const Ordered = { HIGHEST_PRECEDENCE: -(2 ** 31), LOWEST_PRECEDENCE: 2 ** 31 - 1 } as const;

/** Sorts before everything that is only `Ordered`. */
export type PriorityOrdered = Ordered;

export interface InitializingBean {
  afterPropertiesSet(): void | Promise<void>;
}

export interface DisposableBean {
  destroy(): void | Promise<void>;
}

export interface CommandLineRunner {
  run(...args: string[]): void | Promise<void>;
}

export interface ApplicationRunner {
  run(args: ApplicationArguments): void | Promise<void>;
}

/** A bean whose name gives its product. The name after `&` gives the factory itself. */
export interface FactoryBean<T> {
  getObject(): T | Promise<T>;
  /** A class, or the name of an interface. */
  getObjectType(): Class | string | undefined;
  isSingleton?(): boolean;
}

export interface SmartInitializingSingleton {
  afterSingletonsInstantiated(): void | Promise<void>;
}

/** The container stops it on closing. It starts it only if a `SmartLifecycle` depends on it. */
export interface Lifecycle {
  start(): void | Promise<void>;
  stop(): void | Promise<void>;
  isRunning(): boolean;
}

/** Started once the singletons exist, from the lowest phase, and stopped from the highest. */
export interface SmartLifecycle extends Lifecycle {
  /** By default, the highest. */
  getPhase?(): number;
  isAutoStartup?(): boolean;
}

export interface BeanNameAware {
  setBeanName(name: string): void;
}

export interface BeanFactoryAware {
  setBeanFactory(beanFactory: ConfigurableListableBeanFactory): void;
}

export interface EnvironmentAware {
  setEnvironment(environment: Environment): void;
}

export interface EmbeddedValueResolverAware {
  setEmbeddedValueResolver(resolver: StringValueResolver): void;
}

export interface ResourceLoaderAware {
  setResourceLoader(resourceLoader: ResourceLoader): void;
}

export interface ApplicationContextAware {
  setApplicationContext(context: ApplicationContext): void;
}

export interface ImportAware {
  /** Called with the metadata of the last class that imported this one. */
  setImportMetadata(metadata: AnnotationMetadata): void;
}

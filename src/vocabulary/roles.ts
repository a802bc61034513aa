// A class takes a role by naming it in `implements`, itself or through a base class.
import type { BeanDefinition } from './bean-definition.js';
import type {
  AnnotationMetadata,
  ApplicationContext,
  BeanDefinitionRegistry,
  ConditionContext,
  ConfigurableListableBeanFactory,
  Environment,
  ResourceLoader,
  StringValueResolver,
} from './context.js';
import type { ClassReference } from './decorator.js';

export interface ImportSelector {
  /** Returns classes, or their qualified names. */
  selectImports(metadata: AnnotationMetadata): readonly (ClassReference | string)[];
}

/** Runs after all other parsing. */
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

/** A condition that is asked in one phase only. */
export interface ConfigurationCondition extends Condition {
  getConfigurationPhase(): ConfigurationPhase;
}

export interface TypeFilter {
  match(metadata: AnnotationMetadata): boolean;
}

/** The application's scan consults each one that an initializer has registered. */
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

/** Each method returns the bean to use from then on, or `null` to end the chain. */
export interface BeanPostProcessor {
  postProcessBeforeInitialization?(bean: unknown, name: string): unknown;
  postProcessAfterInitialization?(bean: unknown, name: string): unknown;
}

export interface Ordered {
  getOrder(): number;
}

/** Comes before everything that is only `Ordered`. */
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
  /** Is handed the metadata of the last class that imported this one. */
  setImportMetadata(metadata: AnnotationMetadata): void;
}

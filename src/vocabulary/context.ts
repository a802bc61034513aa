import type { BeanDefinition } from './bean-definition.js';
import type { AnnotationType, Class } from './decorator.js';
import type { ApplicationEventPublisher } from './events.js';
import type { MapPropertySource } from './helpers.js';
import type { BeanDefinitionRegistryPostProcessor, BeanFactoryPostProcessor } from './roles.js';

/** The annotations on a class or, for a condition on a `@Bean` method, on that method. */
export interface AnnotationMetadata {
  /** The qualified name, such as `src/zoo/dog#Dog`. */
  getClassName(): string;
  getSimpleName(): string;
  /** Also true for an annotation inside a composed one. */
  isAnnotated(annotation: string | AnnotationType): boolean;
  /** For a composed annotation, returns its function's arguments by name, with defaults applied. */
  getAnnotationAttributes(annotation: string | AnnotationType): Record<string, unknown> | undefined;
}

export interface Environment {
  getProperty(key: string): string | undefined;
  getProperty(key: string, fallback: string): string;
  containsProperty(key: string): boolean;
  getActiveProfiles(): string[];
  acceptsProfiles(...expressions: string[]): boolean;
  /** Replaces `${…}` placeholders. One that cannot be resolved is left unchanged. */
  resolvePlaceholders(text: string): string;
}

export interface ConfigurableEnvironment extends Environment {
  addActiveProfile(name: string): void;
  getPropertySources(): {
    addFirst(source: MapPropertySource): void;
    addLast(source: MapPropertySource): void;
  };
}

/** The application's arguments. Only those that start with `--` are options. */
export interface ApplicationArguments {
  getSourceArgs(): string[];
  getOptionNames(): string[];
  containsOption(name: string): boolean;
  /** Empty for an option without a value, and undefined for one that is not given. */
  getOptionValues(name: string): string[] | undefined;
  getNonOptionArgs(): string[];
}

/** Looks a bean up on each call. What it gives is not a dependency. */
export interface ObjectProvider<T> {
  getObject(): T;
  getIfAvailable(): T | undefined;
  getIfAvailable(fallback: () => T): T;
  /** Gives nothing if several beans match, and nothing picks one of them. */
  getIfUnique(): T | undefined;
  getIfUnique(fallback: () => T): T;
  ifAvailable(use: (bean: T) => void): void;
  ifUnique(use: (bean: T) => void): void;
  /** In registration order. */
  stream(): T[];
  /** Sorted like an injected array. */
  orderedStream(): T[];
}

export interface BeanDefinitionRegistry {
  registerBeanDefinition(name: string, definition: BeanDefinition): void;
  removeBeanDefinition(name: string): void;
  getBeanDefinition(name: string): BeanDefinition;
  containsBeanDefinition(name: string): boolean;
  getBeanDefinitionNames(): string[];
  getBeanDefinitionCount(): number;
  registerAlias(name: string, alias: string): void;
}

export interface BeanFactory {
  getBean<T>(type: Class<T>): T;
  getBean<T = unknown>(name: string): T;
  /**
   * Use this for a lazy or prototype bean that is created asynchronously: `getBean` cannot wait.
   */
  getBeanAsync<T>(type: Class<T>): Promise<T>;
  getBeanAsync<T = unknown>(name: string): Promise<T>;
  /** Also true for an alias, and for an object added with `registerSingleton`. */
  containsBean(name: string): boolean;
  /** To look up an interface, pass its name as a string. */
  getBeanNamesForType(type: Class | string): string[];
  getBeansOfType<T>(type: Class<T> | string): Map<string, T>;
}

export interface ConfigurableListableBeanFactory extends BeanFactory, BeanDefinitionRegistry {
  registerSingleton(name: string, singleton: unknown): void;
}

export interface ApplicationContext extends BeanFactory, ApplicationEventPublisher {
  containsBeanDefinition(name: string): boolean;
  getBeanDefinitionNames(): string[];
  addBeanFactoryPostProcessor(
    postProcessor: BeanFactoryPostProcessor | BeanDefinitionRegistryPostProcessor,
  ): void;
  getEnvironment(): ConfigurableEnvironment;
  getBeanFactory(): ConfigurableListableBeanFactory;
  /** Destroys the singletons, dependents first. A second call waits for the first. */
  close(): Promise<void>;
}

export type ConfigurableApplicationContext = ApplicationContext;

export interface ConditionContext {
  getEnvironment(): Environment;
  getRegistry(): BeanDefinitionRegistry;
  getBeanFactory(): ConfigurableListableBeanFactory;
}

export interface StringValueResolver {
  resolveStringValue(text: string): string;
}

export interface ResourceLoader {
  /** `location` is `classpath:…` or `file:…`. */
  getResource(location: string): { exists(): boolean };
}

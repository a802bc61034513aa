import type { BeanDefinition } from './bean-definition.js';
import type { AnnotationType, Class } from './decorator.js';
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

export interface ApplicationContext extends BeanFactory {
  containsBeanDefinition(name: string): boolean;
  getBeanDefinitionNames(): string[];
  addBeanFactoryPostProcessor(
    postProcessor: BeanFactoryPostProcessor | BeanDefinitionRegistryPostProcessor,
  ): void;
  getEnvironment(): Environment;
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

import type { BeanFactory } from './context.js';
import type { ConfigurationCondition, ConfigurationPhase } from './roles.js';

/** A length of time in milliseconds. As a property it is written `250`, `5m` or `PT1.5S`. */
export type Duration = number;

export class MapPropertySource {
  constructor(
    readonly name: string,
    readonly source: Readonly<Record<string, unknown>>,
  ) {}
}

/** The container supplies what calls this. */
function needsContainer(): never {
  throw new Error('This works only in an application that the container has started.');
}

/** A condition that combines those on the classes in the namespace that is merged with it. */
abstract class AbstractNestedCondition implements ConfigurationCondition {
  constructor(private readonly phase: ConfigurationPhase) {}

  getConfigurationPhase(): ConfigurationPhase {
    return this.phase;
  }

  matches(): boolean {
    return needsContainer();
  }
}

/** Matches if the conditions of any nested class do. */
export abstract class AnyNestedCondition extends AbstractNestedCondition {}
/** Matches if the conditions of every nested class do. */
export abstract class AllNestedConditions extends AbstractNestedCondition {}
/** Matches if the conditions of no nested class do. */
export abstract class NoneNestedConditions extends AbstractNestedCondition {}

export const SpringFactoriesLoader: {
  /** The qualified names under a key, from every `META-INF/spring.factories`. */
  loadFactoryNames(key: string): string[];
} = { loadFactoryNames: needsContainer };

export const AutoConfigurationPackages: {
  /** The application's own folders, relative to the project root. */
  get(beanFactory: BeanFactory): string[];
} = { get: needsContainer };

import type { ApplicationContext, ConfigurableEnvironment } from './context.js';

/** A base class for events. Any other object can be published too. */
export class ApplicationEvent {
  readonly #source: unknown;

  constructor(source: unknown) {
    this.#source = source;
  }

  getSource(): unknown {
    return this.#source;
  }
}

/** Published before there are beans, so only a listener in `spring.factories` hears it. */
export class ApplicationEnvironmentPreparedEvent extends ApplicationEvent {
  getEnvironment(): ConfigurableEnvironment {
    return this.getSource() as ConfigurableEnvironment;
  }
}

abstract class ApplicationContextEvent extends ApplicationEvent {
  getApplicationContext(): ApplicationContext {
    return this.getSource() as ApplicationContext;
  }
}

/** Published once the singletons exist and the life cycles have started. */
export class ContextRefreshedEvent extends ApplicationContextEvent {}

/** Published just before the runners are called. */
export class ApplicationStartedEvent extends ApplicationContextEvent {}

/** Published once the runners have finished. */
export class ApplicationReadyEvent extends ApplicationContextEvent {}

/** Published before anything is stopped or destroyed. */
export class ContextClosedEvent extends ApplicationContextEvent {}

export interface ApplicationEventPublisher {
  /** Calls the listeners at once. From the first asynchronous one, it returns a promise of the rest. */
  publishEvent(event: unknown): void | Promise<void>;
}

export interface ApplicationListener<E extends ApplicationEvent = ApplicationEvent> {
  onApplicationEvent(event: E): void | Promise<void>;
}

export interface ApplicationEventPublisherAware {
  setApplicationEventPublisher(publisher: ApplicationEventPublisher): void;
}

import type { Class } from './decorator.js';

export type BeanScope = 'singleton' | 'prototype';

export interface MutablePropertyValues {
  /** Assigns a field after injection. Text is converted to the field's type. */
  add(field: string, value: unknown): MutablePropertyValues;
}

/** Describes how the container creates one bean. */
export interface BeanDefinition {
  setBeanClass(beanClass: Class): void;
  getBeanClass(): Class | undefined;
  /** The qualified class name. Undefined for a bean from a non-static `@Bean` method. */
  getBeanClassName(): string | undefined;
  setLazyInit(lazyInit: boolean): void;
  isLazyInit(): boolean;
  setPrimary(primary: boolean): void;
  isPrimary(): boolean;
  setScope(scope: BeanScope): void;
  getScope(): BeanScope;
  isSingleton(): boolean;
  isPrototype(): boolean;
  setDependsOn(...beanNames: string[]): void;
  getDependsOn(): string[];
  setInitMethodName(name: string): void;
  getInitMethodName(): string | undefined;
  setDestroyMethodName(name: string): void;
  getDestroyMethodName(): string | undefined;
  setAutowireCandidate(autowireCandidate: boolean): void;
  isAutowireCandidate(): boolean;
  setInstanceSupplier(supplier: () => unknown): void;
  getInstanceSupplier(): (() => unknown) | undefined;
  getPropertyValues(): MutablePropertyValues;
}

export class GenericBeanDefinition implements BeanDefinition {
  private beanClass: Class | undefined;
  private lazyInit = false;
  private primary = false;
  private scope: BeanScope = 'singleton';
  private dependsOn: string[] = [];
  private initMethodName: string | undefined;
  private destroyMethodName: string | undefined;
  private autowireCandidate = true;
  private instanceSupplier: (() => unknown) | undefined;

  setBeanClass(beanClass: Class): void {
    this.beanClass = beanClass;
  }

  getBeanClass(): Class | undefined {
    return this.beanClass;
  }

  /** Outside a container, returns the unqualified name, because the class's file is not known. */
  getBeanClassName(): string | undefined {
    return this.beanClass?.name;
  }

  setLazyInit(lazyInit: boolean): void {
    this.lazyInit = lazyInit;
  }

  isLazyInit(): boolean {
    return this.lazyInit;
  }

  setPrimary(primary: boolean): void {
    this.primary = primary;
  }

  isPrimary(): boolean {
    return this.primary;
  }

  setScope(scope: BeanScope): void {
    this.scope = scope;
  }

  getScope(): BeanScope {
    return this.scope;
  }

  isSingleton(): boolean {
    return this.scope === 'singleton';
  }

  isPrototype(): boolean {
    return this.scope === 'prototype';
  }

  setDependsOn(...beanNames: string[]): void {
    this.dependsOn = beanNames;
  }

  getDependsOn(): string[] {
    return [...this.dependsOn];
  }

  setInitMethodName(name: string): void {
    this.initMethodName = name;
  }

  getInitMethodName(): string | undefined {
    return this.initMethodName;
  }

  setDestroyMethodName(name: string): void {
    this.destroyMethodName = name;
  }

  getDestroyMethodName(): string | undefined {
    return this.destroyMethodName;
  }

  setAutowireCandidate(autowireCandidate: boolean): void {
    this.autowireCandidate = autowireCandidate;
  }

  isAutowireCandidate(): boolean {
    return this.autowireCandidate;
  }

  setInstanceSupplier(supplier: () => unknown): void {
    this.instanceSupplier = supplier;
  }

  getInstanceSupplier(): (() => unknown) | undefined {
    return this.instanceSupplier;
  }

  /** Outside a container, nothing reads the values, so they are not kept. */
  getPropertyValues(): MutablePropertyValues {
    const values: MutablePropertyValues = { add: () => values };
    return values;
  }
}

export class RootBeanDefinition<T = unknown> extends GenericBeanDefinition {
  /** If `supplier` is given, the container calls it instead of the class's constructor. */
  constructor(beanClass?: Class<T>, supplier?: () => T) {
    super();
    if (beanClass) this.setBeanClass(beanClass);
    if (supplier) this.setInstanceSupplier(supplier);
  }
}

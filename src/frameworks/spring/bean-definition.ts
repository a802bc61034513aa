import type { ConfigurationMode, Location, Origin, UnknownCause } from '../../model/index.js';
import {
  inheritedBindings,
  isGlobal,
  substitute,
  typeText,
  type Type,
} from '../../source/index.js';
import type { Annotations } from './metadata/annotations.js';
import type { ClassMetadata, Method } from './metadata/class-metadata.js';
import type { Plain, UserObject } from './user-code/runtime.js';

/** A `<constructor-arg>`, a `<property>`, or a value that code adds to a definition. */
export interface XmlArgument {
  name?: string;
  index?: number;
  ref?: string;
  value?: string;
  /** A value from code that is not text, and so is assigned as it is. */
  object?: { value: Plain };
  /** Set if it was added too late for its placeholders to be resolved. */
  isResolved?: boolean;
  /** Set if the element uses a form that beanscope does not support, such as `<list>`. */
  unknown?: UnknownCause;
  location: Location | undefined;
}

export interface FactoryMethod {
  method: Method;
  /** The configuration class that declares or inherits the method. */
  configuration: ClassMetadata;
  /** The name of the bean that the method is called on. Absent for a static method. */
  factoryBeanName: string | undefined;
  returnType: Type | undefined;
}

export function typeName(type: Type | undefined): string {
  if (!type) return 'unknown';
  return type.kind === 'nominal' && !isGlobal(type, 'Array') ? type.symbol.name : typeText(type);
}

/** Spring's `BeanDefinition`: describes how to create one bean. */
export class BeanDefinition {
  beanClass: ClassMetadata | undefined;
  /** Set instead of `beanClass` for a constructor that has no source to read, such as `Map`. */
  foreignClass: UserObject | undefined;
  factoryMethod: FactoryMethod | undefined;
  supplier: Plain;
  scope = 'singleton';
  /** If unset, `spring.main.lazy-initialization` decides. */
  lazyInit: boolean | undefined;
  primary = false;
  autowireCandidate = true;
  dependsOn: { name: string; location?: Location }[] = [];
  initMethodName: string | undefined;
  destroyMethodName: string | undefined;
  constructorArguments: XmlArgument[] = [];
  propertyValues: XmlArgument[] = [];
  /** Whether the constructor's arguments are bound from properties. */
  bindsConstructor = false;
  /** Whether `@Scope` asks for a proxy in front of the bean. */
  wantsProxy = false;
  /** For such a proxy: the name of the bean behind it. */
  proxyOf: string | undefined;
  /** Set once the class has been identified as a configuration class. */
  mode: ConfigurationMode | undefined;
  /** Set when the bean may not exist, or may differ from what is written here. */
  unknown: UnknownCause | undefined;

  constructor(
    public origin: Origin,
    public location: Location | undefined,
  ) {}

  static forClass(beanClass: ClassMetadata, origin: Origin): BeanDefinition {
    const definition = new BeanDefinition(origin, beanClass.location);
    definition.beanClass = beanClass;
    definition.applyAnnotations(beanClass.annotations);
    return definition;
  }

  static forMethod(
    method: Method,
    configuration: ClassMetadata,
    factoryBeanName: string | undefined,
    origin: Origin,
  ): BeanDefinition {
    const definition = new BeanDefinition(origin, method.location);
    const bindings = inheritedBindings(configuration.type);
    definition.factoryMethod = {
      method,
      configuration,
      factoryBeanName: method.isStatic ? undefined : factoryBeanName,
      returnType: method.returnType && substitute(method.returnType, bindings),
    };
    definition.lazyInit = configuration.annotations.find('Lazy')?.flag('value');
    definition.applyAnnotations(method.annotations);
    const bean = method.annotations.find('Bean');
    definition.autowireCandidate = bean?.flag('autowireCandidate') ?? true;
    definition.initMethodName = bean?.text('initMethod') || undefined;
    definition.destroyMethodName = bean?.text('destroyMethod');
    return definition;
  }

  /** The bean's type, as far as it is known before the bean is created. */
  get type(): Type | undefined {
    const declared = this.factoryMethod?.returnType;
    if (!this.factoryMethod) return this.beanClass?.type;
    return declared?.kind === 'nominal' && isGlobal(declared, 'Promise')
      ? declared.arguments[0]
      : declared;
  }

  get typeName(): string {
    return !this.factoryMethod && this.beanClass ? this.beanClass.simpleName : typeName(this.type);
  }

  get isPrototype(): boolean {
    return this.scope === 'prototype';
  }

  /** Whether start-up creates the bean even if nothing depends on it. */
  get isEager(): boolean {
    return !this.isPrototype && !this.lazyInit;
  }

  /** Turns this definition into that of a scoped proxy, and returns that of the bean behind it. */
  splitOffTarget(targetName: string): BeanDefinition {
    this.wantsProxy = false;
    const target = Object.assign(new BeanDefinition(this.origin, this.location), this);
    Object.assign(target, { autowireCandidate: false, primary: false });
    Object.assign(this, {
      proxyOf: targetName,
      scope: 'singleton',
      lazyInit: undefined,
      dependsOn: [],
    });
    return target;
  }

  private applyAnnotations(annotations: Annotations): void {
    this.lazyInit = annotations.find('Lazy')?.flag('value') ?? this.lazyInit;
    this.primary = annotations.has('Primary');
    this.scope = annotations.find('Scope')?.text('value') || 'singleton';
    this.wantsProxy = annotations.find('Scope')?.text('proxyMode') === 'TARGET_CLASS';
    const dependsOn = annotations.find('DependsOn');
    const location = dependsOn?.root.location;
    this.dependsOn = dependsOn?.texts('value').map((name) => ({ name, location })) ?? [];
    this.unknown ??=
      annotations.unknownDecorator ??
      annotations.unknownIn('Lazy', 'Scope', 'DependsOn', 'Component', 'Bean', 'Qualifier');
  }
}

import { ancestorsOf, type Type, type TypeSymbol } from '../../../source/index.js';
import { isOtherFramework, VOCABULARY } from './vocabulary-model.js';

/** The vocabulary's interfaces that the container checks for, each with those that it extends. */
const ROLES = {
  ImportSelector: [],
  DeferredImportSelector: ['ImportSelector'],
  ImportBeanDefinitionRegistrar: [],
  ConfigurationCondition: [],
  TypeExcludeFilter: [],
  BeanFactoryPostProcessor: [],
  BeanDefinitionRegistryPostProcessor: ['BeanFactoryPostProcessor'],
  BeanPostProcessor: [],
  Ordered: [],
  PriorityOrdered: ['Ordered'],
  InitializingBean: [],
  DisposableBean: [],
  CommandLineRunner: [],
  ApplicationRunner: [],
  FactoryBean: [],
  SmartInitializingSingleton: [],
  Lifecycle: [],
  SmartLifecycle: ['Lifecycle'],
  ApplicationListener: [],
  AnyNestedCondition: ['ConfigurationCondition'],
  AllNestedConditions: ['ConfigurationCondition'],
  NoneNestedConditions: ['ConfigurationCondition'],
  ApplicationEventPublisherAware: [],
  BeanNameAware: [],
  BeanFactoryAware: [],
  EnvironmentAware: [],
  EmbeddedValueResolverAware: [],
  ResourceLoaderAware: [],
  ApplicationContextAware: [],
  ImportAware: [],
  Environment: [],
  ConfigurableEnvironment: ['Environment'],
  ApplicationEventPublisher: [],
  ApplicationArguments: [],
  ObjectProvider: [],
  Duration: [],
  ResourceLoader: [],
  BeanFactory: [],
  ConfigurableListableBeanFactory: ['BeanFactory'],
  ApplicationContext: [],
  ConfigurableApplicationContext: ['ApplicationContext'],
} satisfies Record<string, string[]>;

export type Role = keyof typeof ROLES;

/** Distinguishes the vocabulary's interfaces from others of the same name, by their origin. */
export class Roles {
  constructor(
    private readonly readsByName: boolean,
    private readonly takenByName: Set<string>,
  ) {}

  has(type: Type | undefined, role: Role): boolean {
    return type !== undefined && [...ancestorsOf(type).keys()].some((each) => this.is(each, role));
  }

  /** The type argument that a type gives to a role, as `Pool` in `FactoryBean<Pool>`. */
  argumentOf(type: Type | undefined, role: Role): Type | undefined {
    const ancestors = type ? [...ancestorsOf(type).values()] : [];
    return ancestors.find(({ symbol }) => this.is(symbol, role))?.arguments[0];
  }

  is(symbol: TypeSymbol, role: Role): boolean {
    if (!Object.hasOwn(ROLES, symbol.name)) return false;
    const extended: string[] = ROLES[symbol.name as Role];
    if (symbol.name !== role && !extended.includes(role)) return false;
    if (symbol.specifier === VOCABULARY) return true;
    const byName =
      symbol.origin === 'external'
        ? !isOtherFramework(symbol.specifier)
        : symbol.origin === 'project' && this.readsByName;
    if (byName) this.takenByName.add(symbol.name);
    return byName;
  }
}

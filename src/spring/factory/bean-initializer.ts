import { withoutPath } from '../../model/index.js';
import type { Context } from '../context.js';
import type { ClassMetadata } from '../metadata/class-metadata.js';
import type { Role } from '../metadata/roles.js';
import { Uncertain, UserObject, type Plain } from '../user-code/runtime.js';
import type { Creation } from './bean-factory.js';

/** The place of Spring's own processor for `@PostConstruct` among the user's. */
const POST_CONSTRUCT = Symbol('@PostConstruct');

/** Spring's `initializeBean`: `Aware` callbacks, post-processors, and init methods between them. */
export class BeanInitializer {
  /** Whether `@Autowired`, `@Value` and `@PostConstruct` work yet. They are post-processors too. */
  annotationsEnabled = false;
  private processors: Plain[] = [];

  constructor(private readonly context: Context) {}

  addPostProcessors(processors: Plain[]): void {
    this.processors = [...this.processors, ...processors];
  }

  /** Puts Spring's own processors at the end of the chain, or moves them there. */
  enableAnnotations(): void {
    this.annotationsEnabled = true;
    this.processors = [
      ...this.processors.filter((each) => each !== POST_CONSTRUCT),
      POST_CONSTRUCT,
    ];
  }

  /** Returns the object that other beans get. */
  initialize(creation: Creation, instance: Plain, type: ClassMetadata | undefined): Plain {
    if (!(instance instanceof UserObject)) return instance;
    const { hooks } = this.context;
    const { name, definition } = creation;
    for (const [role, method, argument] of this.awareCallbacks(name, type)) {
      if (hooks.hasRole(instance, role, definition.type)) this.call(instance, method, [argument]);
    }
    const called = new Set<string>();
    const callOnce = (object: Plain, method: string): void => {
      if (!called.has(method)) this.call(object, method, []);
      called.add(method);
    };
    const bean = this.process('postProcessBeforeInitialization', instance, name, (object) => {
      for (const method of postConstructMethods(object)) callOnce(object, method);
    });
    if (hooks.hasRole(bean, 'InitializingBean', definition.type)) {
      callOnce(bean, 'afterPropertiesSet');
    }
    const { initMethodName, destroyMethodName } = definition;
    if (initMethodName && this.checkMethod(creation, bean, initMethodName, 'init')) {
      callOnce(bean, initMethodName);
    }
    if (destroyMethodName && !definition.isPrototype) {
      this.checkMethod(creation, instance, destroyMethodName, 'destroy');
    }
    return this.process('postProcessAfterInitialization', bean, name);
  }

  private awareCallbacks(name: string, type: ClassMetadata | undefined): [Role, string, Plain][] {
    const { api, factory } = this.context;
    const importer = type && factory.importingClassFor?.(type);
    const callbacks: [Role, string, Plain][] = [
      ['BeanNameAware', 'setBeanName', name],
      ['BeanFactoryAware', 'setBeanFactory', api.beanFactory],
      ['EnvironmentAware', 'setEnvironment', api.environment],
      ['EmbeddedValueResolverAware', 'setEmbeddedValueResolver', api.valueResolver],
      ['ResourceLoaderAware', 'setResourceLoader', api.resourceLoader],
      ['ApplicationContextAware', 'setApplicationContext', api.applicationContext],
    ];
    if (importer) callbacks.push(['ImportAware', 'setImportMetadata', api.metadata(importer)]);
    return callbacks;
  }

  private process(
    method: string,
    bean: Plain,
    name: string,
    postConstruct?: (object: Plain) => void,
  ): Plain {
    let current = bean;
    for (const processor of this.processors) {
      if (processor === POST_CONSTRUCT) postConstruct?.(current);
      if (
        !(processor instanceof UserObject) ||
        !this.context.runtime.hasMethod(processor, method)
      ) {
        continue;
      }
      const result = this.call(processor, method, [current, name]);
      if (result === null || result === undefined) break;
      // Whatever an unknown result is, it stands in for the bean, and is taken to act like it.
      if (!(result instanceof Uncertain)) current = result;
    }
    return current;
  }

  private checkMethod(
    { name, definition }: Creation,
    bean: Plain,
    method: string,
    kind: string,
  ): boolean {
    const { runtime, factory } = this.context;
    if (!runtime.lacksMethod(bean, method)) return true;
    factory.report({
      code: 'invalid-definition',
      severity: 'error',
      message: `${withoutPath(name)} has no method ${method}(), which is named as its ${kind} method.`,
      help: 'Correct the name, or add the method.',
      location: definition.origin.links.at(-1)?.location,
    });
    return false;
  }

  private call(target: Plain, method: string, args: Plain[]): Plain {
    const { hooks, runtime } = this.context;
    return hooks.settle(runtime.invoke(target, method, args), hooks.label(target, method), 'bean');
  }
}

/** Those of the base class first. */
function postConstructMethods(object: Plain): string[] {
  const lineage = object instanceof UserObject ? (object.type?.lineage ?? []) : [];
  return lineage
    .toReversed()
    .flatMap(({ methods }) => methods)
    .filter(({ annotations, isStatic }) => !isStatic && annotations.has('PostConstruct'))
    .map(({ key }) => key);
}

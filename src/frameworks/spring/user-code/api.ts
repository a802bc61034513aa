// The objects passed to the user's hooks and beans, which wrap the engine in Spring's API.
import type { UnknownCause } from '../../../model/index.js';
import { loadFactories } from '../auto-configuration/factories.js';
import type { Context } from '../context.js';
import type { Annotations } from '../metadata/annotations.js';
import type { ClassMetadata } from '../metadata/class-metadata.js';
import type { StaticMethod } from '../metadata/vocabulary-classes.js';
import { distributing } from './distribute.js';
import { EnvironmentApi } from './environment-api.js';
import { RegistryApi } from './registry-api.js';
import { Exposed, Fields, Promised, UnknownValue, type Plain } from './runtime.js';

export class Api {
  readonly definitions: RegistryApi;
  readonly environment: Exposed;
  readonly beanFactory: Exposed;
  readonly applicationContext: Exposed;
  readonly publisher: Exposed;
  readonly applicationArguments: Exposed;
  readonly conditionContext: Exposed;
  readonly resourceLoader: Exposed;
  readonly valueResolver: Exposed;

  constructor(private readonly context: Context) {
    this.definitions = new RegistryApi(context);
    const escaped = (cause: UnknownCause): void => this.definitions.escaped(cause);
    const methods = this.definitions.methods();
    const environment = new EnvironmentApi(context);
    this.environment = environment.exposed;
    this.beanFactory = new Exposed(methods, escaped);
    const getEnvironment = (): Plain => this.environment;
    const getBeanFactory = (): Plain => this.beanFactory;
    const addBeanFactoryPostProcessor = (given: Plain): void => {
      const { uncertainty, actor: origin } = context;
      const processor = uncertainty ? new UnknownValue(uncertainty, [given], true) : given;
      context.addedPostProcessors.push({ processor, origin });
    };
    const close = (): Plain => new Promised(context.factory.close());
    const publishEvent = (event: Plain): Plain => context.events.publishFromCode(event);
    this.applicationContext = new Exposed(
      {
        ...methods,
        getEnvironment,
        getBeanFactory,
        addBeanFactoryPostProcessor,
        publishEvent,
        close,
      },
      escaped,
    );
    this.publisher = new Exposed({ publishEvent });
    this.applicationArguments = new Exposed(
      distributing(context, {
        getSourceArgs: () => [...context.args.all],
        getOptionNames: () => [...context.args.options.keys()],
        containsOption: (name) => context.args.options.has(String(name)),
        getOptionValues: (name) => context.args.options.get(String(name)),
        getNonOptionArgs: () => context.args.others,
      }),
    );
    this.resourceLoader = new Exposed(
      distributing(context, { getResource: (location) => this.resource(String(location)) }),
    );
    this.conditionContext = new Exposed({
      getEnvironment,
      getBeanFactory,
      getRegistry: getBeanFactory,
      getResourceLoader: () => this.resourceLoader,
    });
    this.valueResolver = new Exposed(
      distributing(context, {
        resolveStringValue: (text) => environment.resolve(String(text), false),
      }),
    );
  }

  /**
   * Creates an `AnnotationMetadata`. `annotations` belong to the class or to one of its methods.
   */
  metadata(type: ClassMetadata, annotations: Annotations = type.annotations): Exposed {
    const { unknownDecorator } = annotations;
    const unknownAnswer = unknownDecorator && new UnknownValue(unknownDecorator);
    return new Exposed(
      distributing(this.context, {
        getClassName: () => type.name,
        getSimpleName: () => type.simpleName,
        isAnnotated: (name) => annotations.ofType(name) !== undefined || (unknownAnswer ?? false),
        getAnnotationAttributes: (name) => {
          const found = annotations.ofType(name);
          return found ? new Fields(new Map(Object.entries(found.attributes))) : unknownAnswer;
        },
      }),
    );
  }

  callStatic(method: StaticMethod, [argument]: Plain[]): Plain {
    const { context } = this;
    if (method === 'get') return [...context.autoConfigurationPackages];
    if (argument instanceof UnknownValue) return new UnknownValue(argument.cause);
    const names = loadFactories(context, context.classes.nameOf(argument)).map(
      ({ className }) => className,
    );
    const { gap } = context.classPath;
    return [...new Set(names), ...(gap ? [new UnknownValue(gap)] : [])];
  }

  private resource(location: string): Plain {
    const { classPath } = this.context;
    const found = classPath.findLocation(location).length > 0;
    const answer = found || (classPath.gap ? new UnknownValue(classPath.gap) : false);
    return new Exposed({ exists: () => answer });
  }
}

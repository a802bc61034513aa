// The objects passed to the user's hooks and beans, which wrap the engine in Spring's API.
import type { UnknownCause } from '../../../model/index.js';
import type { Context } from '../context.js';
import { UnresolvedPlaceholder } from '../environment/placeholders.js';
import { MalformedProfileError } from '../environment/profiles.js';
import type { Annotations } from '../metadata/annotations.js';
import type { ClassMetadata } from '../metadata/class-metadata.js';
import { distributing, type ApiMethods } from './distribute.js';
import { RegistryApi } from './registry-api.js';
import {
  ContainerError,
  elementsOf,
  Exposed,
  Fields,
  Promised,
  UnknownValue,
  type Plain,
} from './runtime.js';

export class Api {
  readonly definitions: RegistryApi;
  readonly environment: Exposed;
  readonly beanFactory: Exposed;
  readonly applicationContext: Exposed;
  readonly conditionContext: Exposed;
  readonly resourceLoader: Exposed;
  readonly valueResolver: Exposed;

  constructor(private readonly context: Context) {
    this.definitions = new RegistryApi(context);
    const escaped = (cause: UnknownCause): void => this.definitions.escaped(cause);
    const methods = this.definitions.methods();
    this.environment = new Exposed(distributing(context, this.environmentMethods()));
    this.beanFactory = new Exposed(methods, escaped);
    const getEnvironment = (): Plain => this.environment;
    const getBeanFactory = (): Plain => this.beanFactory;
    const addBeanFactoryPostProcessor = (given: Plain): void => {
      const { uncertainty, actor: origin } = context;
      const processor = uncertainty ? new UnknownValue(uncertainty, [given], true) : given;
      context.addedPostProcessors.push({ processor, origin });
    };
    const close = (): Plain => new Promised(context.factory.close());
    this.applicationContext = new Exposed(
      { ...methods, getEnvironment, getBeanFactory, addBeanFactoryPostProcessor, close },
      escaped,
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
      distributing(context, { resolveStringValue: (text) => this.resolve(String(text), false) }),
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

  private environmentMethods(): ApiMethods {
    const { context } = this;
    const unlessGap = (answer: Plain): Plain => {
      const { gap } = context.environment;
      return gap ? new UnknownValue(gap, [answer]) : answer;
    };
    return {
      getProperty: (key, fallback) => {
        const found = context.environment.find(String(key));
        return found ? this.resolve(found.value, false) : unlessGap(fallback);
      },
      containsProperty: (key) =>
        context.environment.find(String(key)) !== undefined || unlessGap(false),
      getActiveProfiles: () => [...context.environment.activeProfiles],
      acceptsProfiles: (...expressions) => {
        const { elements, gap } = elementsOf(expressions.map((each) => context.runtime.data(each)));
        const uncertainty = gap ?? elements.find((each) => each.uncertainty)?.uncertainty;
        if (uncertainty) return new UnknownValue(uncertainty);
        return this.acceptsProfiles(elements.map(({ value }) => String(value)));
      },
      resolvePlaceholders: (text) => this.resolve(String(text), true),
    };
  }

  private acceptsProfiles(expressions: string[]): Plain {
    const { context } = this;
    try {
      return context.environment.acceptsProfiles(expressions);
    } catch (error) {
      if (!(error instanceof MalformedProfileError)) throw error;
      context.reportMalformedProfile(error, context.runtime.caller.location);
      return new UnknownValue({ reason: 'threw', message: 'this profile expression is malformed' });
    }
  }

  private resolve(text: string, lenient: boolean): Plain {
    const { environment, runtime } = this.context;
    try {
      const { value, unknown } = environment.resolve(text, lenient);
      return unknown ? new UnknownValue(unknown) : value;
    } catch (error) {
      if (!(error instanceof UnresolvedPlaceholder)) throw error;
      throw new ContainerError(environment.problemFor(error, 'This call', runtime.caller.location));
    }
  }

  private resource(location: string): Plain {
    const { classPath } = this.context;
    const found = classPath.findLocation(location).length > 0;
    const answer = found || (classPath.gap ? new UnknownValue(classPath.gap) : false);
    return new Exposed({ exists: () => answer });
  }
}

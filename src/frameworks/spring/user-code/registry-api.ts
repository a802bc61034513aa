// The registry and bean factory methods that user code can call.
import { list, type Location, type UnknownCause } from '../../../model/index.js';
import type { TypeSymbol } from '../../../source/index.js';
import { BeanDefinition } from '../bean-definition.js';
import type { Context } from '../context.js';
import type { Request } from '../factory/creation.js';
import { SkippedCycle } from '../factory/cycles.js';
import { ClassMetadata } from '../metadata/class-metadata.js';
import type { Task } from '../task.js';
import { exposeDefinition, unreadableClass } from './definition-api.js';
import { distributing, type ApiMethods } from './distribute.js';
import { ContainerError, Exposed, Promised, UnknownValue, UserObject } from './runtime.js';
import type { Plain } from './runtime.js';

export class RegistryApi {
  private readonly exposed = new Map<BeanDefinition, Exposed>();
  private readonly definitionsByApi = new Map<Plain, BeanDefinition>();
  /** The name under which each definition was last seen in the registry. */
  private readonly names = new Map<BeanDefinition, string>();

  constructor(private readonly context: Context) {}

  /** `new RootBeanDefinition(type, supplier)`. */
  create([type, supplier]: Plain[]): Exposed {
    const definition = new BeanDefinition(this.context.actor, this.here);
    if (type instanceof ClassMetadata) definition.beanClass = type;
    if (type instanceof UnknownValue) this.escaped(type.cause, 'adds');
    definition.unknown =
      type instanceof UnknownValue ? type.cause : unreadableClass(this.context, type);
    if (type instanceof UserObject) definition.foreignClass = type;
    definition.supplier = supplier;
    return this.expose(definition);
  }

  expose(definition: BeanDefinition): Exposed {
    let api = this.exposed.get(definition);
    if (!api) {
      api = exposeDefinition(this.context, definition, () => this.names.get(definition));
      this.exposed.set(definition, api);
      this.definitionsByApi.set(api, definition);
    }
    return api;
  }

  /**
   * Records a gap: the registry escaped to unknown code, or was called with an unknown argument.
   */
  escaped(cause: UnknownCause, kind: 'adds' | 'edits' = 'edits'): void {
    const { context } = this;
    if (context.factory.frozen) return;
    const who = context.actor.links.at(-1)?.label ?? 'This code';
    const message = `${who} may change the registry in unknown ways.`;
    context.reportGap(['registry-access'], message, cause, this.here, kind);
  }

  methods(): ApiMethods {
    const { context } = this;
    return {
      ...distributing(context, this.queries()),
      ...distributing(context, this.additions(), (cause) => this.escaped(cause, 'adds')),
      ...distributing(context, this.edits(), (cause) => this.escaped(cause)),
      registerSingleton: (name, object) => {
        if (name instanceof UnknownValue) this.escaped(name.cause, 'adds');
        else context.factory.registerSingleton(String(name), object, context.uncertainty);
      },
    };
  }

  private get here(): Location | undefined {
    return this.context.runtime.caller.location;
  }

  private queries(): ApiMethods {
    const { context } = this;
    const { factory } = context;
    return {
      containsBeanDefinition: (name) =>
        this.presence(String(name), context.registry.find(String(name)) !== undefined),
      containsBean: (name) => {
        const canonical = context.registry.canonicalName(String(name));
        return this.presence(canonical, context.factory.contains(canonical));
      },
      getBeanDefinitionNames: () =>
        this.listOf(context.registry.names(), context.registry.gapFor()),
      getBeanDefinitionCount: () => {
        const names = this.listOf(context.registry.names(), context.registry.gapFor());
        const unknownAnswer = names.find((name) => name instanceof UnknownValue);
        return unknownAnswer ? new UnknownValue(unknownAnswer.cause) : names.length;
      },
      getBeanNamesForType: (type) => this.listOf(this.namesFor(type), this.gapFor(type)),
      getBeansOfType: (type) => {
        const names = this.namesFor(type);
        const uncertainty =
          this.gapFor(type) ??
          names.map((name) => context.factory.uncertaintyOf(name)).find(Boolean);
        const beans = new Map(names.flatMap((name) => this.unlessInCycle(name)));
        return uncertainty ? new UnknownValue(uncertainty) : beans;
      },
      getBean: (wanted) => factory.now(this.lookUp(wanted, this.request()), this.here),
      getBeanAsync: (wanted) => new Promised(this.lookUp(wanted, this.request())),
    };
  }

  /** A bean that needs one that is in creation is left out. */
  private unlessInCycle(name: string): [string, Plain][] {
    try {
      return [
        [name, this.context.factory.getBeanNow(name, { ...this.request(), skipsCycles: true })],
      ];
    } catch (error) {
      if (error instanceof SkippedCycle) return [];
      throw error;
    }
  }

  private *lookUp(wanted: Plain, request: Request): Task<Plain> {
    const { factory, registry } = this.context;
    const name = typeof wanted === 'string' ? wanted : this.uniqueName(wanted);
    if (!factory.contains(registry.canonicalName(name))) return this.throwMissingOrUnknown(name);
    return yield* factory.getBean(name, request);
  }

  private additions(): ApiMethods {
    const { context } = this;
    return {
      registerBeanDefinition: (name, given) => this.register(String(name), given),
      registerAlias: (name, alias) => {
        context.registry.registerAlias(String(name), String(alias), this.here);
      },
    };
  }

  private edits(): ApiMethods {
    const { context } = this;
    return {
      getBeanDefinition: (name) => {
        const definition = context.registry.find(String(name));
        if (!definition) return this.throwMissingOrUnknown(String(name));
        this.names.set(definition, String(name));
        return this.expose(definition);
      },
      removeBeanDefinition: (name) => {
        const definition = context.registry.find(String(name));
        if (!definition) return this.throwMissingOrUnknown(String(name));
        const who = context.actor.links.at(-1)?.label;
        if (context.uncertainty) definition.unknown ??= context.uncertainty;
        else context.registry.remove(String(name), `${who} removed it`, this.here);
        return undefined;
      },
    };
  }

  private register(name: string, given: Plain): void {
    const { context } = this;
    const definition = this.definitionsByApi.get(given);
    if (!definition) {
      const message = 'this definition is not a RootBeanDefinition or GenericBeanDefinition';
      return this.escaped({ reason: 'unsupported', message, location: this.here }, 'adds');
    }
    const link = { label: `registerBeanDefinition('${name}')`, location: this.here };
    definition.origin = { ...context.actor, links: [...context.actor.links, link] };
    definition.location = definition.beanClass?.location ?? definition.location;
    this.names.set(definition, name);
    context.registry.register(name, definition);
  }

  private request(): Request {
    return { via: 'getBean()', location: this.here };
  }

  private throwMissingOrUnknown(name: string): Plain {
    const refusal = this.context.registry.noSuchBean(name, 'This call', this.here);
    if (refusal.problem.unknown) return new UnknownValue(refusal.problem.unknown);
    throw refusal;
  }

  private presence(name: string, isPresent: boolean): Plain {
    const { factory, registry } = this.context;
    const uncertainty = isPresent ? factory.uncertaintyOf(name) : registry.gapFor();
    return uncertainty ? new UnknownValue(uncertainty, [true, false], true) : isPresent;
  }

  private listOf(names: string[], gap: UnknownCause | undefined): Plain[] {
    const elements = names.map((name): Plain => {
      const uncertainty = this.context.factory.uncertaintyOf(name);
      return uncertainty ? new UnknownValue(uncertainty, [name], true) : name;
    });
    return gap ? [...elements, new UnknownValue(gap)] : elements;
  }

  private symbolOf(type: Plain): TypeSymbol | undefined {
    return type instanceof ClassMetadata ? type.symbol : undefined;
  }

  private gapFor(type: Plain): UnknownCause | undefined {
    return this.context.registry.gapFor(this.symbolOf(type));
  }

  private namesFor(type: Plain): string[] {
    const { registry, classes } = this.context;
    const name = classes.nameOf(type);
    this.context.factory.factoryBeans.askUndeclared();
    return registry.namesForType(this.symbolOf(type) ?? ((symbol) => symbol.name === name));
  }

  /** `type` is a class, or the name of a class or interface. */
  uniqueName(type: Plain, subject = 'getBean()'): string {
    const { registry, classes, factory } = this.context;
    const all = this.namesFor(type);
    const narrow = (names: string[], keep: (definition?: BeanDefinition) => boolean): string[] => {
      const kept = names.filter((name) => keep(registry.find(name)));
      return kept.length > 0 ? kept : names;
    };
    const candidates = narrow(all, (definition) => definition?.autowireCandidate ?? true);
    const names = narrow(candidates, (definition) => definition?.primary ?? false);
    const [only] = names;
    if (only !== undefined && names.length === 1) return only;
    const found = only === undefined ? 'there is none' : `${list(names)} all match`;
    throw new ContainerError({
      code: only === undefined ? 'missing-dependency' : 'ambiguous-dependency',
      key: ['look-up', classes.nameOf(type)],
      severity: 'error',
      message: `${subject} needs one bean of type ${classes.nameOf(type)}, and ${found}.`,
      help:
        only === undefined
          ? 'Define a bean of that type.'
          : 'Look it up by name, or mark one @Primary().',
      location: this.here,
      unknown: this.gapFor(type) ?? names.map((name) => factory.uncertaintyOf(name)).find(Boolean),
    });
  }
}

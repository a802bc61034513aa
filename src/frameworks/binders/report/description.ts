// Converts containers and bindings to the report's plain data.
import { ClassValue } from '../../../evaluator/index.js';
import { distinctValues, groupBy } from '../../../model/index.js';
import type {
  Bean,
  ChainLink,
  ConfigurationClass,
  Dependency,
  Origin,
  UnseenEntry,
} from '../../../model/index.js';
import type { Context } from '../context.js';
import type { Fault } from '../faults.js';
import type { Binding, Container, ContainerModule, Edge } from '../graph.js';
import { recordSteps, type StepIndex } from './steps.js';

/** The graph at the end of start-up. Creating it also records the steps. */
export class Description {
  readonly beans: Bean[];
  readonly modules: ConfigurationClass[];
  private readonly ids = new Map<unknown, string>();
  private readonly present: Set<Binding>;
  private readonly steps: StepIndex;

  constructor(private readonly context: Context) {
    const { containers, loader } = context;
    this.present = new Set(context.present);
    const alive = this.distinctContainers();
    const loads = alive
      .flatMap(({ modules }) => modules)
      .filter((each) => containers.presenceOf(each));
    this.steps = recordSteps(context, this);
    const lookUps = groupBy(
      loader.resolver.lookUps.flatMap((lookUp) =>
        lookUp.matches.map((match) => ({ ...lookUp, match })),
      ),
      ({ match }) => match.binding,
    );
    this.modules = [
      ...alive.map((container) => this.describeContainer(container, loads)),
      ...[...groupBy(loads, ({ object }) => object).values()].flatMap((same) =>
        this.describeModule(same),
      ),
    ];
    this.beans = [...this.present].map((binding) => {
      const calls = (lookUps.get(binding) ?? []).flatMap(
        ({ request: { point }, caller }): Dependency[] => {
          if (!point.location) return [];
          const name = caller ? context.nameOf(caller.token) : point.location.file;
          const id = caller ? this.idOf(caller) : '';
          return [
            {
              id,
              name,
              module: caller && context.ownerName(caller),
              via: point.via,
              location: point.location,
            },
          ];
        },
      );
      return {
        ...this.describeBean(binding),
        lookUps: calls.length > 0 ? distinctValues(calls) : undefined,
      };
    });
  }

  get unseen(): UnseenEntry[] {
    const entries = this.context.containers.unknowns.map(({ cause, location }) => ({
      unknown: cause,
      location,
    }));
    return distinctValues(entries).map((entry) => ({
      module: 'Container',
      list: 'providers',
      ...entry,
    }));
  }

  idOf(binding: Binding): string {
    const { context } = this;
    return this.id(binding, () => `${context.nameOf(binding.token)}@${context.ownerName(binding)}`);
  }

  containerId(container: Container): string {
    return this.id(container, () => this.context.containerName(container));
  }

  moduleId(module: ContainerModule): string {
    return this.id(module.object, () => this.context.moduleName(module));
  }

  /** The step that added a binding, or with `removal`, the one that removed it. */
  stepFor(binding: Binding, removal = false): number {
    const fact = removal ? binding.removals.at(-1) : binding.added;
    return this.steps.get(fact) ?? 0;
  }

  stepOf(fault: Fault): number | undefined {
    return this.steps.get(
      fault.path[0]?.request ?? ('request' in fault ? fault.request : undefined),
    );
  }

  originOf(binding: Binding): Origin {
    const { module, container } = binding;
    const isLoaded = module && this.context.containers.presenceOf(module);
    const from = isLoaded ? this.moduleId(module) : this.containerId(container);
    return { kind: 'binding', from, links: [linkTo(this.context, binding)] };
  }

  private id(key: unknown, name: () => string): string {
    const id = this.ids.get(key) ?? this.context.uniqueId(name());
    this.ids.set(key, id);
    return id;
  }

  /** A callback that unknown code may call is run more than once. Its containers count once. */
  private distinctContainers(): Container[] {
    const alive = this.context.containers.all.filter(({ created }) => created.holds);
    const groups = groupBy(alive, (each) =>
      each.created.uncertainty ? JSON.stringify(each.created.location) : each,
    );
    const repeats = new Set([...groups.values()].flatMap((same) => same.slice(1)));
    for (const binding of this.present) {
      if (repeats.has(binding.container)) this.present.delete(binding);
    }
    return alive.filter((container) => !repeats.has(container));
  }

  private describeContainer(container: Container, loads: ContainerModule[]): ConfigurationClass {
    const { context } = this;
    const { parent, created } = container;
    const simpleName = context.containerName(container);
    const { location, uncertainty } = created;
    const label = parent ? `child container ${simpleName}` : simpleName;
    const modules = loads.filter((each) => each.container === container);
    return {
      id: this.containerId(container),
      simpleName,
      mode: null,
      location,
      importChains: [
        {
          from: parent && this.containerId(parent),
          links: [{ label, location }],
          unknown: uncertainty,
        },
      ],
      imports: [
        ...modules.map((each) => context.moduleName(each)),
        ...(parent ? [context.containerName(parent)] : []),
      ],
      conditions: [],
      infrastructure: false,
      step: this.steps.get(created) ?? 0,
      unknown: uncertainty,
    };
  }

  private describeModule(loads: ContainerModule[]): ConfigurationClass[] {
    const { context } = this;
    return loads.slice(0, 1).map((first) => {
      const simpleName = context.moduleName(first);
      return {
        id: this.moduleId(first),
        simpleName,
        mode: null,
        location: first.added.location,
        importChains: loads.map((load) => ({
          from: this.containerId(load.container),
          links: [{ label: `load(${simpleName})`, location: load.added.location }],
          unknown: context.uncertaintyOf(load),
        })),
        imports: [],
        conditions: [],
        infrastructure: false,
        step: this.steps.get(first.added) ?? 0,
        unknown: context.uncertaintyOf(first),
      };
    });
  }

  private describeBean(binding: Binding): Bean {
    const { context } = this;
    const { token, target, form, scope, added } = binding;
    const type = form === 'class' && target instanceof ClassValue ? target : undefined;
    const edges = [...binding.edges.values()].flat().filter(({ to }) => this.present.has(to));
    return {
      id: this.idOf(binding),
      name: context.nameOf(token),
      module: context.ownerName(binding),
      type: context.typeOf(binding),
      supertypes: type?.lineage.slice(1).map(({ name }) => name) ?? [],
      form,
      scope,
      lazy: false,
      primary: false,
      aliases: [],
      infrastructure: false,
      library: !context.isOwn(added.location),
      location: context.declarationOf(binding),
      origin: this.originOf(binding),
      step: this.stepFor(binding),
      dependencies: edges.map((edge) => this.describeEdge(edge)),
      unknown: context.uncertaintyOf(binding),
    };
  }

  private describeEdge({ to, point, passedOver, uncertainty }: Edge): Dependency {
    const { context } = this;
    const isChosen = passedOver.length > 0 && !point.multiple;
    return {
      id: this.idOf(to),
      name: context.nameOf(to.token),
      module: context.ownerName(to),
      via: point.via,
      location: point.location,
      chosenBy: isChosen ? (to.constraint?.written ?? context.loader.binder.preference) : undefined,
      chosenOver: isChosen ? passedOver.map((each) => context.typeOf(each)) : undefined,
      forwardRef: point.isDelayed,
      unknown: uncertainty,
    };
  }
}

/** The call that makes a binding, in the container's own words. */
export function linkTo(context: Context, binding: Binding): ChainLink {
  const { token, constraint, added } = binding;
  const type = context.typeOf(binding);
  const call = binding.written
    .replace('{token}', () => context.nameOf(token))
    .replace('{class}', () => type);
  return { label: constraint ? `${call}.${constraint.written}` : call, location: added.location };
}

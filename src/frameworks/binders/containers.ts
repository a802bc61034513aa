import { alternativesOf, NamedObject, Unknown } from '../../evaluator/index.js';
import type { Evaluator, ObjectValue, Value } from '../../evaluator/index.js';
import type { Location, UnknownCause } from '../../model/index.js';
import type { UnknownPart } from '../loading/context.js';
import { Fact } from './fact.js';
import { ancestryOf } from './graph.js';
import type { Binding, Container, ContainerModule, Definition, Match, Request } from './graph.js';

/** What start-up did, in order. The report's steps are made from these. */
export type Event = { fact: Fact; parent: Event | undefined } & (
  | { kind: 'container'; container: Container }
  | { kind: 'load'; module: ContainerModule }
  | { kind: 'bind' | 'unbind' | 'create'; binding: Binding }
  | { kind: 'request'; request: Request }
);

type Removable = Pick<Binding, 'added' | 'removals'>;
type EventDetails<Each = Event> = Each extends Event ? Omit<Each, 'fact' | 'parent'> : never;

/** Where a binding is made. */
export interface Place {
  container: Container;
  module?: ContainerModule;
  location: Location | undefined;
}

const isSamePlace = (a: Location | undefined, b: Location | undefined): boolean =>
  JSON.stringify(a) === JSON.stringify(b);

/** Every container of one program, with its bindings. */
export class Containers {
  readonly all: Container[] = [];
  readonly bindings: Binding[] = [];
  readonly events: Event[] = [];
  readonly unknowns: UnknownPart[] = [];
  /** Increases with every change to any container's bindings. */
  version = 0;
  private readonly byObject = new Map<Value, Container>();
  private open: Event | undefined;

  constructor(private readonly evaluator: Evaluator) {}

  of(object: Value): Container | undefined {
    return this.byObject.get(object);
  }

  /** A global container exists whichever branch first uses it, and is created by no code of the project. */
  create(prototype: ObjectValue, parent: Container | undefined, isGlobal = false): Container {
    const object = this.evaluator.adopt(() => new NamedObject(prototype.heap, prototype));
    const created = isGlobal ? Fact.given(this.evaluator) : Fact.record(this.evaluator);
    const container: Container = { object, parent, created, bindings: new Map(), modules: [] };
    object.onEscape = (cause) => this.noteEscape(container, cause);
    this.all.push(container);
    this.byObject.set(object, container);
    this.log({ kind: 'container', container }, created);
    return container;
  }

  noteEscape(container: Container, cause: UnknownCause): void {
    const message = 'the container is passed to code that cannot be followed';
    container.gap ??= { reason: cause.reason, message, location: cause.location, cause };
  }

  /** Notes that a container may have more bindings, and warns of it. */
  addGap(container: Container, what: string, cause: UnknownCause): void {
    const location = this.evaluator.ownCallSite;
    container.gap ??= cause;
    this.unknowns.push({ key: ['binding', location?.file ?? '', what], what, cause, location });
  }

  /** Set if a look-up in this container may find bindings that could not be seen. */
  gapOf(start: Container): UnknownCause | undefined {
    return [...ancestryOf(start)].find(({ gap }) => gap)?.gap;
  }

  /** Runs `work` for a value, or for each value that an unknown can have, as a branch of its own. */
  forEachAlternative(value: Value, work: (each: Value) => void): void {
    if (!(value instanceof Unknown) || !value.alternatives) return work(value);
    for (const each of alternativesOf(value)) this.evaluator.maybe(value.cause, () => work(each));
  }

  /** Returns one binding, unless the token or the class can have several values. */
  bind(place: Place, token: Value, definition: Definition): Binding[] {
    const added: Binding[] = [];
    const isChoice = definition.form === 'class' || definition.form === 'alias';
    this.forEachAlternative(token, (known) => {
      if (known instanceof Unknown) {
        this.addGap(place.container, 'the token of this binding', known.cause);
      } else if (isChoice) {
        this.forEachAlternative(definition.target, (target) => {
          added.push(this.add(place, known, { ...definition, target }));
        });
      } else added.push(this.add(place, known, definition));
    });
    return added;
  }

  /** A binding that belongs to no container yet. */
  draft({ container, module, location }: Place, token: Value, definition: Definition): Binding {
    const added = Fact.record(this.evaluator, location);
    const state = { removals: [], instances: [], edges: new Map() };
    return { ...definition, token, container, module, added, ...state };
  }

  /** Lists a binding in the report, although no container can be asked for it. */
  adopt(binding: Binding): Binding {
    this.bindings.push(binding);
    this.log({ kind: 'bind', binding }, binding.added);
    return binding;
  }

  insert(binding: Binding): Binding {
    const { container, token } = binding;
    if (!container.bindings.get(token)?.push(binding)) container.bindings.set(token, [binding]);
    this.version += 1;
    return this.adopt(binding);
  }

  /** Adds a binding again, as for a snapshot or a merged container. */
  copy(binding: Binding, container: Container): void {
    const place = { container, location: binding.added.location };
    const module = container === binding.container ? binding.module : undefined;
    const instances = [...binding.instances];
    this.insert({ ...this.draft({ ...place, module }, binding.token, binding), instances });
  }

  remove(binding: Binding): void {
    if (!this.presenceOf(binding)) return;
    const fact = Fact.record(this.evaluator);
    binding.removals.push(fact);
    this.version += 1;
    this.log({ kind: 'unbind', binding }, fact);
  }

  /** Runs a module's function, with the bindings that it makes as steps below its own. */
  load(container: Container, object: ObjectValue, work: (module: ContainerModule) => Value): Value {
    const module = { object, container, added: Fact.record(this.evaluator), removals: [] };
    container.modules.push(module);
    return this.within({ kind: 'load', module }, () => work(module), module.added);
  }

  unload(container: Container, object: Value): void {
    for (const module of container.modules.filter((each) => each.object === object)) {
      module.removals.push(Fact.record(this.evaluator));
    }
    for (const binding of this.bindingsOf(container)) {
      if (binding.module?.object === object) this.remove(binding);
    }
  }

  /** Whether something is there now. It is a cause if that depends on a branch. */
  presenceOf({ added, removals }: Removable): boolean | UnknownCause {
    if (!added.holds) return false;
    // Within one side of a branch, what happened earlier on that side is certain.
    const current = this.evaluator.anyUncertainty;
    const doubtOf = ({ uncertainty }: Fact): UnknownCause | undefined =>
      uncertainty === current ? undefined : uncertainty;
    const effective = removals.filter(({ holds }) => holds);
    if (effective.some((fact) => !doubtOf(fact))) return false;
    return doubtOf(added) ?? effective[0]?.uncertainty ?? true;
  }

  bindingsOf(container: Container): Binding[] {
    return [...container.bindings.values()].flat().filter((each) => this.presenceOf(each));
  }

  /** A container's own bindings of a token. */
  own(holder: Container, token: Value): Match[] {
    return (holder.bindings.get(token) ?? []).flatMap((binding) => {
      const presence = this.presenceOf(binding);
      if (!presence) return [];
      return [{ binding, holder, uncertainty: presence === true ? undefined : presence }];
    });
  }

  /** The bindings of the nearest container that has any, or with `chained`, of every ancestor. */
  visible(start: Container, token: Value, chained = false): Match[] {
    const matches: Match[] = [];
    for (const container of ancestryOf(start)) {
      const hiding = chained ? undefined : matches[0]?.uncertainty;
      const own = this.own(container, token);
      matches.push(...own.map((each) => ({ ...each, uncertainty: each.uncertainty ?? hiding })));
      if (!chained && own.some(({ uncertainty }) => !uncertainty)) break;
    }
    return matches;
  }

  /** The answer to `isBound()` and its like. */
  hasAny(matches: Match[], gap: UnknownCause | undefined): Value {
    if (matches.some(({ uncertainty }) => !uncertainty)) return true;
    const cause = matches[0]?.uncertainty ?? gap;
    return cause ? new Unknown(cause, [true, false]) : false;
  }

  within<T>(details: EventDetails, work: () => T, fact = Fact.record(this.evaluator)): T {
    const { open } = this;
    this.open = this.log(details, fact);
    try {
      return work();
    } finally {
      this.open = open;
    }
  }

  private add(place: Place, token: Value, definition: Definition): Binding {
    // A callback that unknown code may call is run more than once, and binds the same again.
    const earlier =
      this.evaluator.anyUncertainty &&
      place.container.bindings
        .get(token)
        ?.find(
          ({ added, target, removals }) =>
            added.holds &&
            added.uncertainty &&
            removals.length === 0 &&
            (definition.form !== 'class' || target === definition.target) &&
            added.uncertainty === this.evaluator.anyUncertainty &&
            isSamePlace(added.location, place.location),
        );
    return earlier ?? this.insert(this.draft(place, token, definition));
  }

  private log(details: EventDetails, fact: Fact): Event {
    const event = { ...details, fact, parent: this.open };
    this.events.push(event);
    return event;
  }
}

import {
  ArrayValue,
  asUncertain,
  either,
  LazyProxy,
  PromiseValue,
  Unknown,
  unknownItems,
} from '../../evaluator/index.js';
import type { Evaluator, Item, Value } from '../../evaluator/index.js';
import type { UnknownCause } from '../../model/index.js';
import type { Containers } from './containers.js';
import type { Dialect } from './dialect.js';
import { Fact } from './fact.js';
import type { Faults } from './faults.js';
import { addEdges, isAmbiguous, Reach } from './graph.js';
import type { Binding, Container, Frame, Match, Point, Request, Selection } from './graph.js';

/** A call that asks a container for something. */
export interface LookUp {
  request: Request;
  /** The binding whose own code makes the call. */
  caller: Binding | undefined;
  matches: Match[];
  /** Set if start-up may not make the call, and nothing would catch its failure. */
  isLater: boolean;
}

export interface LookUpOptions {
  /** Whether it refuses a result that is a promise. */
  isSynchronous?: boolean;
  /** Whether the call is a dependency of the binding whose code makes it. */
  isDependencyOf?(caller: Binding): boolean;
}

/** How often a binding may be on the stack when a constraint or a function may yet end the recursion. */
const MAX_RECURSION = 3;
/** After this many equal instances of a transient class, the next is created only when it is used. */
const EAGER_INSTANCES = 3;

/** Answers requests as the container does, and runs the constructors and functions that they reach. */
export class Resolver {
  readonly lookUps: LookUp[] = [];
  /** While set, a look-up is passed here and gives an unknown. */
  onProbe: ((request: Request) => void) | undefined;
  private readonly stack: Frame[] = [];
  /** The values of request-scoped bindings, for the look-up that is running. */
  private perRequest = new Map<Binding, Value>();
  /** For a promise: the bindings from the one that it stands for to the one that made it. */
  private readonly promiseOrigins = new Map<Value, Frame[]>();
  private readonly repeats = new Map<Binding, { state: unknown[]; count: number }>();
  /** Increases whenever an answer depends on more than the binding that asks. */
  private contextualAnswers = 0;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly containers: Containers,
    private readonly faults: Faults,
    private readonly dialect: () => Dialect,
  ) {}

  /** Handles a call such as `get()` or `resolve()`. */
  lookUp(request: Request, { isSynchronous, isDependencyOf }: LookUpOptions = {}): Value {
    const { evaluator, containers, perRequest } = this;
    if (this.onProbe) {
      if (!evaluator.anyUncertainty && !evaluator.isCaught) this.onProbe(request);
      return evaluator.unknownResult({
        reason: 'run-time',
        message: 'start-up does not ask for it',
      });
    }
    const caller = this.stack.at(-1)?.binding;
    const onSelected = (known: Request, selection: Selection): void => {
      const { anyUncertainty, isCaught } = evaluator;
      const isEdge = caller && isDependencyOf?.(caller);
      if (isEdge) addEdges(caller, known.point, selection, anyUncertainty);
      const isLater = anyUncertainty !== undefined && !isCaught;
      this.lookUps.push({
        request: known,
        caller,
        matches: isEdge ? [] : selection.matches,
        isLater,
      });
    };
    this.perRequest = new Map();
    this.contextualAnswers += Number(caller?.form === 'factory');
    try {
      const value = containers.within({ kind: 'request', request }, () =>
        this.answer(request, onSelected),
      );
      const promise = isSynchronous ? this.promiseIn(value) : undefined;
      if (!promise) return value;
      const path = [...this.stack, ...(this.promiseOrigins.get(promise) ?? [])];
      return this.faults.raise({ kind: 'asynchronous', request, path });
    } finally {
      this.perRequest = perRequest;
    }
  }

  /** Resolves the points of a class that is being constructed without the container. */
  inject(frame: Frame, points: Point[]): Value[] {
    return this.inFrame(frame, () => points.map((point) => this.fill(frame, point)));
  }

  /** Drops the values that a container keeps. */
  forgetInstances(container: Container): void {
    const kept = this.containers.bindings.flatMap(({ instances }) => instances);
    for (const { owner, removals } of kept) {
      if (owner === container) removals.push(Fact.record(this.evaluator));
    }
  }

  private fill(consumer: Frame, point: Point): Value {
    const { container, autobinds } = consumer.request;
    const onSelected = (known: Request, selection: Selection): void => {
      if (!this.evaluator.anyUncertainty) addEdges(consumer.binding, known.point, selection);
    };
    return this.answer({ container, point, consumer, autobinds }, onSelected);
  }

  private answer(
    request: Request,
    onSelected: (known: Request, selection: Selection) => void,
  ): Value {
    const { point } = request;
    const { token } = point;
    if (point.isDelayed) {
      const now = { ...request, point: { ...point, isDelayed: false } };
      return this.onFirstUse(() => this.answer(now, onSelected));
    }
    if (token instanceof Unknown) {
      if (!token.alternatives) return this.evaluator.unknownResult(token.cause);
      const values = token.alternatives.map((each) =>
        this.maybe(token.cause, () =>
          this.answer({ ...request, point: { ...point, token: each } }, onSelected),
        ),
      );
      return either(values, token.cause);
    }
    const dialect = this.dialect();
    const selection = dialect.select(request, false);
    if (selection.reach === Reach.Ancestors) this.contextualAnswers += 1;
    const provide = (): Value => this.provide(request, selection);
    onSelected(
      request,
      isAmbiguous(request, selection) ? { ...selection, matches: [] } : selection,
    );
    return dialect.intercept ? dialect.intercept(request, provide) : provide();
  }

  private provide(request: Request, selection: Selection): Value {
    const { evaluator, faults } = this;
    const { matches, mayBeEmpty } = selection;
    const gap = this.containers.gapOf(request.container);
    const isMissing = matches.length === 0 && !mayBeEmpty;
    if (isMissing || isAmbiguous(request, selection)) {
      const kind = isMissing ? 'missing' : 'ambiguous';
      return faults.raise({ kind, request, selection, path: [...this.stack] }, gap);
    }
    const valueOf = (match: Match): Value =>
      this.maybe(match.uncertainty, () => this.valueOf(match, request));
    if (request.point.multiple) {
      const items = matches.flatMap((match): Item[] => {
        const items = this.itemsFrom(match.binding, valueOf(match), request);
        const { uncertainty } = match;
        return items.map((item) => (uncertainty ? asUncertain(item, uncertainty) : item));
      });
      return evaluator.array(gap ? [...items, unknownItems(gap)] : items);
    }
    const cause = matches.find(({ uncertainty }) => uncertainty)?.uncertainty;
    if (matches.length === 0) return gap && new Unknown(gap);
    if (!cause) return matches.map(valueOf)[0];
    const mayBeAbsent = mayBeEmpty && matches.every(({ uncertainty }) => uncertainty);
    return either([...matches.map(valueOf), ...(mayBeAbsent ? [undefined] : [])], cause);
  }

  /** An alias that passes a request for all values on to its target gives them all. */
  private itemsFrom(binding: Binding, value: Value, request: Request): readonly Item[] {
    const points = binding.form === 'alias' ? this.dialect().pointsOf({ binding, request }) : [];
    const isSpread = Array.isArray(points) && points[0]?.multiple && value instanceof ArrayValue;
    return isSpread ? value.items : [value];
  }

  private valueOf({ binding, holder }: Match, request: Request): Value {
    const owner = binding.scope === 'container' ? holder : binding.container;
    const kept = binding.instances.find((instance) => {
      const presence = instance.owner === owner && this.containers.presenceOf(instance);
      // Certain code must not rely on what an uncertain call created, or it would miss that call's faults.
      return presence === true || (presence && this.evaluator.anyUncertainty);
    });
    if (kept) return kept.value;
    if (this.perRequest.has(binding)) return this.perRequest.get(binding);
    if (this.closesCycle(binding, request)) {
      return this.faults.raise({ kind: 'cycle', request, binding, path: [...this.stack] });
    }
    const frame = { binding, request };
    if (binding.scope === 'transient') return this.transient(frame);
    const value = this.produce(frame);
    if (binding.scope === 'request' || binding.scope === 'resolution') {
      this.perRequest.set(binding, value);
    } else this.keep(binding, owner, value);
    return value;
  }

  private keep(binding: Binding, owner: Container, value: Value): void {
    const { evaluator } = this;
    const instance = { value, owner, added: Fact.record(evaluator), removals: [] };
    binding.instances.push(instance);
    if (value instanceof PromiseValue && this.dialect().awaitsDependencies) {
      evaluator.after([value], ([settled]) => void (instance.value = settled));
    }
  }

  /**
   * A graph of transient classes can need exponentially many instances. Once a class has been created
   * several times from the same bindings, creating it again can show no new fault, and so it can wait.
   */
  private transient(frame: Frame): Value {
    const { binding, request } = frame;
    const state = [request.container, this.containers.version, this.evaluator.anyUncertainty];
    const known = this.repeats.get(binding);
    const count = known?.state.every((each, index) => each === state[index]) ? known.count : 0;
    if (count >= EAGER_INSTANCES) {
      return this.onFirstUse(() => this.faults.quietly(() => this.produce(frame)));
    }
    const { contextualAnswers } = this;
    const value = this.produce(frame);
    const isRepeatable =
      binding.form === 'class' &&
      !(value instanceof PromiseValue) &&
      contextualAnswers === this.contextualAnswers;
    if (isRepeatable) this.repeats.set(binding, { state, count: count + 1 });
    return value;
  }

  private closesCycle(binding: Binding, { container }: Request): boolean {
    const { stack } = this;
    const isSame = (frame: Frame): boolean =>
      frame.binding === binding && frame.request.container === container;
    const start = stack.findIndex(isSame);
    if (start < 0) return false;
    const mayEnd = stack
      .slice(start)
      .some(
        ({ binding: each, request }, index) => each.constraint ?? (index > 0 && !request.consumer),
      );
    return !mayEnd || stack.filter(isSame).length >= MAX_RECURSION;
  }

  private produce(frame: Frame): Value {
    const dialect = this.dialect();
    const work = (): Value => {
      const points = dialect.pointsOf(frame);
      if (!Array.isArray(points)) {
        const gap = this.containers.gapOf(frame.request.container);
        return this.faults.raise({ kind: 'defect', defect: points, path: [...this.stack] }, gap);
      }
      const values = points.map((point) => this.fill(frame, point));
      const awaited = dialect.awaitsDependencies ? this.promiseIn(...values) : undefined;
      const create = (settled: Value[]): Value => dialect.create(frame, points, settled);
      const value = awaited ? this.afterAll(values, create) : create(values);
      if (value instanceof PromiseValue) {
        this.promiseOrigins.set(value, [frame, ...(this.promiseOrigins.get(awaited) ?? [])]);
      }
      return value;
    };
    const { binding } = frame;
    return this.containers.within({ kind: 'create', binding }, () => this.inFrame(frame, work));
  }

  /** Waits for the promises among some values, and for those in their arrays. */
  afterAll(values: Value[], work: (settled: Value[]) => Value): Value {
    const { evaluator } = this;
    const settle = (value: Value): Value =>
      value instanceof ArrayValue && !value.uncertainty && this.promiseIn(value)
        ? evaluator.after([...value.items] as Value[], (items) => evaluator.array(items))
        : value;
    return evaluator.after(values.map(settle), work);
  }

  private promiseIn(...values: Value[]): Value {
    return values
      .flatMap((value) => (value instanceof ArrayValue ? value.items : [value]))
      .find((item) => item instanceof PromiseValue && this.promiseOrigins.has(item)) as Value;
  }

  private inFrame<T>(frame: Frame, work: () => T): T {
    this.stack.push(frame);
    try {
      return work();
    } finally {
      this.stack.pop();
    }
  }

  private maybe(cause: UnknownCause | undefined, work: () => Value): Value {
    if (!cause) return work();
    let value: Value = new Unknown(cause);
    this.evaluator.maybe(cause, () => void (value = work()));
    return value;
  }

  private onFirstUse(work: () => Value): Value {
    let result: { value: Value } | undefined;
    return new LazyProxy(this.evaluator.heap, () => (result ??= { value: work() }).value);
  }
}

// Spring's `SimpleApplicationEventMulticaster`: calls the listeners of an event, one after another.
import { withoutPath, type EventType } from '../../../model/index.js';
import type { Context } from '../context.js';
import { evaluateCondition } from '../expressions/index.js';
import { sortByRank } from '../ordering.js';
import { Execution, subtask, type Task } from '../task.js';
import { awaited, isAwaited, valueOrThrow } from '../user-code/hooks.js';
import {
  Promised,
  UnknownValue,
  UserObject,
  type Plain,
  type Settled,
} from '../user-code/runtime.js';
import { isEventOf, Listeners, type EventClass, type Listener } from './listeners.js';

/** In analysis, listeners that publish to each other may never see the condition that ends them. */
const MAX_NESTING = 20;

/** Handles the outcome of a listener's call, and returns its value. */
type Settle = (result: Settled, listener: Listener) => Plain;

export class Events {
  readonly listeners: Listeners;
  /** The events that wait for the post-processors to be in place. Absent from then on. */
  private early: Plain[] | undefined = [];
  private nesting = 0;

  constructor(private readonly context: Context) {
    this.listeners = new Listeners(context);
  }

  *registerListenerBeans(): Task<void> {
    const { early = [] } = this;
    this.listeners.addBeans();
    this.early = undefined;
    for (const event of early) yield* this.multicast(event, this.asStartUpFailure);
  }

  /** `publishEvent()`. From the first asynchronous listener, it returns a promise of the rest. */
  publishFromCode(event: Plain): Plain {
    if (this.early) return void this.early.push(event);
    const execution = new Execution(this.multicast(event, valueOrThrow));
    return execution.wait && new Promised(execution.rest());
  }

  /** Publishes one of the container's own events. */
  *publishOwn(name: string): Task<void> {
    const { runtime, api, factory } = this.context;
    const source =
      name === 'ApplicationEnvironmentPreparedEvent' ? api.environment : api.applicationContext;
    const event = valueOrThrow(
      yield* awaited(runtime.instantiate(runtime.builtInClass(name), [source]), name),
    );
    const asWarning: Settle = (result, listener) =>
      void factory.disposer.warnOfFailure(listener.bean ?? name, listener, result);
    yield* this.multicast(
      event,
      name === 'ContextClosedEvent' ? asWarning : this.asStartUpFailure,
      name,
    );
  }

  /** Each class that a listener names, and each known class that a listener hears. */
  describe(): EventType[] {
    const { classes, registry } = this.context;
    const listeners = sortByRank(this.listeners.all, (each) => this.listeners.rankOf(each));
    const named = listeners
      .flatMap(({ hears }) => hears)
      .flatMap((each) => (typeof each === 'string' || each.kind === 'nominal' ? [each] : []));
    const subclasses = classes.known.filter(({ type }) =>
      named.some((each) => isEventOf(each, type)),
    );
    const all = new Map<unknown, Omit<EventType, 'listeners'> & { type: EventClass }>();
    for (const type of named) {
      const { name, location } =
        typeof type === 'string' ? { name: type, location: undefined } : type.symbol;
      all.set(typeof type === 'string' ? type : type.symbol, { name, location, type });
    }
    for (const { symbol, simpleName, location, type } of subclasses) {
      all.set(symbol, { name: simpleName, location, type });
    }
    return [...all.values()].map(({ type, ...event }) => ({
      ...event,
      listeners: listeners
        .filter(({ hears }) => hears.some((each) => isEventOf(each, type)))
        .map((listener) => ({
          call: listener.call,
          bean: listener.bean && registry.canonicalName(listener.bean),
          order: this.listeners.rankOf(listener).order,
          condition: conditionOf(listener),
          location: listener.location,
        })),
    }));
  }

  private readonly asStartUpFailure: Settle = (result, { call }) =>
    this.context.hooks.settle(result, call, 'bean');

  private *multicast(event: Plain, settle: Settle, given?: string): Task<undefined> {
    const { factory, trace, runtime } = this.context;
    const matching = this.listeners.all.filter((listener) => this.listeners.hears(listener, event));
    if (matching.length === 0 || (this.nesting >= MAX_NESTING && !runtime.isLive)) return;
    const name =
      given ?? (event instanceof UserObject && event.type ? event.type.simpleName : 'an event');
    const step = trace.begin('event', `publish ${name}`, {
      location: given ? undefined : runtime.caller.location,
    });
    this.nesting += 1;
    try {
      // Listener beans are made before any is called, since they know their own order.
      for (const { bean, method } of matching) {
        if (bean !== undefined && !method && !this.context.registry.find(bean)?.isPrototype) {
          yield* factory.getBean(bean, { via: `listening for ${name}` });
        }
      }
      for (const listener of sortByRank(matching, (each) => this.listeners.rankOf(each))) {
        yield* this.call(listener, event, name, settle);
      }
    } finally {
      this.nesting -= 1;
      trace.end(step);
    }
  }

  private *call(listener: Listener, event: Plain, name: string, settle: Settle): Task<void> {
    const { context } = this;
    const { factory, runtime, trace } = context;
    const { bean, method, call, location } = listener;
    const applies = this.applies(listener, event);
    if (applies === false) return;
    const target =
      bean === undefined
        ? listener.object
        : yield* factory.getBean(bean, { via: `listening for ${name}` });
    if (target instanceof UnknownValue || target === undefined) return;
    const unknown = applies === true ? factory.uncertaintyOf(bean ?? '') : applies.cause;
    const step = trace.begin('listener', `call ${call}`, { location, call, subject: bean });
    const result = context.under(unknown, () =>
      runtime.invoke(target, method?.key ?? 'onApplicationEvent', [event]),
    );
    const calls = runtime.isLive || bean === undefined ? [] : factory.lifecycleOf(bean);
    if (!calls.some((each) => each.call === call && each.via === name)) {
      calls.push({
        stage: 'event',
        call,
        via: name,
        location,
        awaited: isAwaited(result),
        unknown,
      });
    }
    const settled = yield* awaited(result, call, location);
    trace.end(step);
    // An exception from a call that may not happen must not end the round.
    const returned =
      unknown && settled.status !== 'returned' ? undefined : settle(settled, listener);
    for (const next of method ? this.eventsIn(returned) : []) {
      yield* subtask(this.multicast(next, settle));
    }
  }

  /** What a listener method returns is published in turn, and an array item by item. */
  private eventsIn(returned: Plain): Plain[] {
    const data = this.context.runtime.data(returned);
    return (Array.isArray(data) ? data : [returned]).filter(
      (each) => each !== undefined && each !== null,
    );
  }

  private applies(listener: Listener, event: Plain): boolean | UnknownValue {
    const text = conditionOf(listener);
    if (!text) return true;
    const { method, call, location, bean = '' } = listener;
    const names = [method?.parameters[0]?.name ?? '', 'p0', 'a0'];
    const variables = new Map(names.map((name) => [name, event]));
    return evaluateCondition(this.context, {
      text,
      shown: text,
      subject: `${withoutPath(bean)} (${call})`,
      location,
      variables,
    });
  }
}

const conditionOf = ({ method }: Listener): string | undefined =>
  method?.annotations.find('EventListener')?.text('condition');

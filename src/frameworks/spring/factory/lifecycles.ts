// Spring's `DefaultLifecycleProcessor`: starts and stops the `Lifecycle` beans, phase by phase.
import { withoutPath, type LifecycleCall } from '../../../model/index.js';
import type { Context } from '../context.js';
import { LOWEST_PRECEDENCE } from '../ordering.js';
import { subtask, type Task } from '../task.js';
import { awaited } from '../user-code/hooks.js';
import { UnknownValue, type Plain } from '../user-code/runtime.js';
import { describeCallback } from './callbacks.js';

interface Member {
  name: string;
  object: Plain;
  phase: number;
  /** Whether it is a `SmartLifecycle` that asks to be started. */
  startsItself: boolean;
  /** Whether it is a `SmartLifecycle` that asks not to be. */
  declines: boolean;
}

export class Lifecycles {
  /** Set once the refresh has got this far. A context that fails earlier has nothing to stop. */
  private hasStarted = false;

  constructor(private readonly context: Context) {}

  *start(): Task<void> {
    const { factory } = this.context;
    const members = yield* this.members();
    const waiting = new Map(members.map((member) => [member.name, member]));
    const startOne = (member: Member): Task<void> => this.startOne(member);
    function* visit(name: string): Task<void> {
      const member = waiting.get(name);
      if (!member) return;
      waiting.delete(name);
      for (const { id } of factory.dependenciesOf(name)) yield* subtask(visit(id));
      yield* startOne(member);
    }
    const starting = members.filter(({ startsItself }) => startsItself);
    for (const { name } of starting.sort((a, b) => a.phase - b.phase)) yield* visit(name);
    this.hasStarted = true;
    for (const member of members) {
      factory.lifecycleOf(member.name).push(this.describe(member, 'stop'));
    }
  }

  /** The first part of closing: the event, then the life cycles. */
  *stop(): Task<void> {
    const { factory, events, hooks, runtime } = this.context;
    if (!this.hasStarted) return;
    yield* events.publishOwn('ContextClosedEvent');
    const members = yield* this.members();
    const waiting = new Map(members.map((member) => [member.name, member]));
    const describe = (member: Member): LifecycleCall => this.describe(member, 'stop');
    function* visit(name: string): Task<void> {
      const member = waiting.get(name);
      if (!member) return;
      waiting.delete(name);
      for (const dependent of factory.disposer.dependentsOf(name)) yield* subtask(visit(dependent));
      const { object } = member;
      const running = yield* awaited(
        runtime.invoke(object, 'isRunning', []),
        hooks.label(object, 'isRunning'),
      );
      const isRunning = running.status === 'returned' && running.value;
      const call = describe(member);
      const result = isRunning
        ? yield* awaited(runtime.invoke(object, 'stop', []), call.call)
        : running;
      factory.disposer.warnOfFailure(name, call, result);
    }
    for (const { name } of members.sort((a, b) => b.phase - a.phase)) yield* visit(name);
  }

  private *startOne(member: Member): Task<void> {
    const { context } = this;
    const { hooks, runtime, factory, trace } = context;
    const { name, object, declines } = member;
    if (declines || hooks.call(object, 'isRunning', []) === true) return;
    const call = this.describe(member, 'start');
    factory.lifecycleOf(name).push(call);
    const step = trace.begin('start', `start ${withoutPath(name)}`, {
      subject: name,
      call: call.call,
      location: call.location,
    });
    if (!(object instanceof UnknownValue)) {
      const uncertainty = factory.uncertaintyOf(name);
      const result = yield* awaited(
        context.under(uncertainty, () => runtime.invoke(object, 'start', [])),
        call.call,
        call.location,
      );
      context.under(uncertainty, () => hooks.settle(result, call.call, 'bean'));
    }
    trace.end(step);
  }

  /** The singletons that exist, and every `SmartLifecycle`, which is created for this if it is lazy. */
  private *members(): Task<Member[]> {
    const { registry, factory, hooks } = this.context;
    const smart = new Set(registry.namesForRole('SmartLifecycle'));
    const names = registry
      .namesForRole('Lifecycle')
      .filter((name) => factory.isCreated(name) || (smart.has(name) && !this.hasStarted))
      // A factory's product has no life cycle, and a proxy's is that of the bean behind it.
      .filter((name) => !factory.factoryBeans.has(name) && !registry.find(name)?.proxyOf);
    const beans = yield* factory.getBeans(names, { via: 'start-up' });
    return beans
      .filter(({ object }) => object !== undefined)
      .map(({ name, object }) => {
        const isSmart = smart.has(name);
        const given = isSmart ? hooks.callOptional(object, 'getPhase') : 0;
        const declines = isSmart && hooks.callOptional(object, 'isAutoStartup') === false;
        const phase = typeof given === 'number' ? given : LOWEST_PRECEDENCE;
        return {
          name: registry.canonicalName(name),
          object,
          phase,
          startsItself: isSmart && !declines,
          declines,
        };
      });
  }

  private describe(
    { name, object, phase, startsItself }: Member,
    method: 'start' | 'stop',
  ): LifecycleCall {
    const { context } = this;
    const role = startsItself ? 'SmartLifecycle' : 'Lifecycle';
    const via = startsItself && phase !== LOWEST_PRECEDENCE ? `${role}, phase ${phase}` : role;
    return {
      stage: method,
      ...describeCallback(
        context,
        { object, type: context.factory.classOf(name) },
        { method, via },
      ),
    };
  }
}

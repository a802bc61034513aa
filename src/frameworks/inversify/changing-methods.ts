// A container's methods that add and remove bindings, and load modules.
import { ObjectValue, PromiseValue, Unknown, type Value } from '../../evaluator/index.js';
import type { Place } from '../binders/containers.js';
import type { Runtime } from '../binders/dialect.js';
import type { Binding, Container, ContainerModule } from '../binders/graph.js';
import { functionsOf, libraryObject, type Methods } from '../binders/natives.js';
import { tokenName } from '../loading/tokens.js';
import { nothingToUnbind } from './defects.js';
import type { Inversify } from './dialect.js';
import { testMethods } from './look-up-methods.js';

/** The functions that version 6 passes to a module, in order. */
const LEGACY_ARGUMENTS = [
  'bind',
  'unbind',
  'isBound',
  'rebind',
  'unbindAsync',
  'onActivation',
  'onDeactivation',
];

type Owner = Omit<Place, 'location'>;

export class ChangingMethods {
  private readonly snapshots = new Map<Container, Binding[][]>();

  constructor(
    private readonly runtime: Runtime,
    private readonly dialect: Inversify,
  ) {}

  ofContainer(): Methods<Container> {
    const { containers, evaluator } = this.runtime;
    const shared = Object.entries(this.ofOwner()).map(([name, method]) => [
      name,
      (container: Container, ...args: Value[]): Value => method({ container }, ...args),
    ]);
    const unfollowed = (container: Container): undefined => {
      const message = 'beanscope does not follow middleware, plug-ins and custom metadata readers';
      container.gap ??= { reason: 'unsupported', message, location: evaluator.ownCallSite };
    };
    return {
      ...Object.fromEntries(shared),
      ...this.twins<Container>('load', (container, ...modules) => this.load(container, modules)),
      ...this.twins<Container>('unload', (container, ...modules) => {
        for (const module of modules) containers.unload(container, module);
      }),
      ...this.twins<Container>('unbindAll', (container) => {
        for (const binding of containers.bindingsOf(container)) containers.remove(binding);
      }),
      snapshot: (container) => {
        this.snapshots.set(container, [
          ...(this.snapshots.get(container) ?? []),
          containers.bindingsOf(container),
        ]);
        return undefined;
      },
      restore: (container) => void this.restore(container),
      applyMiddleware: unfollowed,
      applyCustomMetadataReader: unfollowed,
      register: unfollowed,
    };
  }

  /** The methods that a container and a module's function have in common. */
  private ofOwner(): Methods<Owner> {
    const { evaluator } = this.runtime;
    const bind = (owner: Owner, token: Value): Value =>
      this.dialect.syntax.bind({ ...owner, location: evaluator.ownCallSite }, token);
    return {
      bind,
      ...this.twins<Owner>('unbind', ({ container }, token) =>
        this.unbind(container, token, 'unbind'),
      ),
      ...this.twins<Owner>('rebind', (owner, token) => {
        this.unbind(owner.container, token, 'rebind');
        return bind(owner, token);
      }),
      onActivation: ({ container }, token, handler) =>
        void this.dialect.handlers.push({ container, token, handler }),
      onDeactivation: () => undefined,
    };
  }

  /** A method and its asynchronous twin, under the names that this version gives them. */
  private twins<Self>(
    name: string,
    method: (self: Self, ...args: Value[]) => Value | void,
  ): Methods<Self> {
    const { evaluator } = this.runtime;
    const [plain, asynchronous] = this.dialect.behaviour.isAsyncByDefault
      ? [`${name}Sync`, name]
      : [name, `${name}Async`];
    return {
      [plain]: (...args) => {
        const result = method(...args);
        return result instanceof PromiseValue ? undefined : (result ?? undefined);
      },
      [asynchronous]: (...args) => evaluator.promise(() => method(...args) ?? undefined),
    };
  }

  private unbind(container: Container, given: Value, method: string): void {
    const { evaluator, containers, faults } = this.runtime;
    containers.forEachAlternative(given, (token) => {
      if (token instanceof Unknown) {
        return containers.addGap(container, `the token of this ${method}()`, token.cause);
      }
      const bindings =
        this.dialect.syntax.bindings.get(token) ??
        containers.own(container, token).map(({ binding }) => binding);
      if (bindings.length === 0 && this.dialect.behaviour.isLegacy) {
        faults.refuseToken(
          token,
          nothingToUnbind(tokenName(evaluator, token), method),
          container.gap,
        );
      }
      for (const binding of bindings) containers.remove(binding);
    });
  }

  /** Returns a promise if a module's function does. */
  private load(container: Container, modules: Value[]): Value {
    const { evaluator, containers } = this.runtime;
    const results: Value[] = [];
    for (const [index, given] of modules.entries()) {
      containers.forEachAlternative(given, (object) => {
        if (object instanceof Unknown) {
          containers.addGap(container, 'a module that is loaded here', object.cause);
        }
        if (!(object instanceof ObjectValue)) return;
        results.push(containers.load(container, object, (module) => this.run(module)));
      });
      // Version 6 waits for each module before it starts the next.
      if (this.dialect.behaviour.isLegacy && results.at(-1) instanceof PromiseValue) {
        return evaluator.after(results, () => this.load(container, modules.slice(index + 1)));
      }
    }
    return results.some((each) => each instanceof PromiseValue)
      ? evaluator.after(results, () => undefined)
      : undefined;
  }

  private run(module: ContainerModule): Value {
    const { evaluator, containers } = this.runtime;
    const { container, object } = module;
    const { isBound } = testMethods(this.runtime, this.dialect);
    const bound = Object.entries(this.ofOwner()).map(([name, method]) => [
      name,
      (...args: Value[]): Value => method({ container, module }, ...args),
    ]);
    const functions = functionsOf(evaluator, {
      ...Object.fromEntries(bound),
      isBound: (...args: Value[]) => isBound?.(container, ...args),
    });
    const { isLegacy } = this.dialect.behaviour;
    const options = libraryObject(evaluator, functions);
    const args = isLegacy ? LEGACY_ARGUMENTS.map((name) => functions[name]) : [options];
    const result = evaluator.invokeNested(
      evaluator.read(object, isLegacy ? 'registry' : 'load'),
      args,
      object,
    );
    // The function threw, was cut short, or gave `bind` to unknown code.
    const lost = [options, functions.bind, functions.rebind]
      .map((each) => each && evaluator.escaped.get(each))
      .find(Boolean);
    const cause = result instanceof Unknown ? result.cause : lost;
    if (cause) containers.addGap(container, 'a part of this module', cause);
    return result;
  }

  private restore(container: Container): void {
    const { containers } = this.runtime;
    const saved = this.snapshots.get(container)?.pop();
    if (!saved) return;
    const current = containers.bindingsOf(container);
    for (const binding of current) if (!saved.includes(binding)) containers.remove(binding);
    for (const binding of saved) {
      if (!current.includes(binding)) containers.copy(binding, container);
    }
  }
}

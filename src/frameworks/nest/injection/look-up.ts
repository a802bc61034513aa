// NestJS's `Injector.lookupComponent`: which provider a module sees for a token.
import type { Value } from '../../../evaluator/index.js';
import type { UnknownCause } from '../../../model/index.js';
import type { Context } from '../context.js';
import type { Injection, NestModule } from '../graph.js';
import { globalsInOrder } from '../scanning/global-order.js';

export interface Visible {
  module: NestModule;
  /** Set if the module is visible only through an uncertain import. */
  uncertainty: UnknownCause | undefined;
}

export class LookUp {
  private readonly globals: Visible[];
  private readonly visible = new Map<NestModule, Visible[]>();
  private readonly exporters = new Map<Value, Set<NestModule>>();

  constructor(private readonly context: Context) {
    this.globals = globalsInOrder(context.modules).map((module) => ({
      module,
      uncertainty: module.unknown,
    }));
    for (const module of context.modules) {
      for (const token of module.exports.keys()) {
        if (module.providers.has(token)) {
          this.exporters.set(token, (this.exporters.get(token) ?? new Set()).add(module));
        }
      }
    }
  }

  /** Searches the module's own providers, then its imports' exports, then the global modules. */
  find(module: NestModule, token: Value): Omit<Injection, 'point'> | undefined {
    const own = token ? module.providers.get(token) : undefined;
    const exporters = this.exporters.get(token);
    const sources = exporters
      ? this.visibleFrom(module).filter(
          (each) => each.module !== module && exporters.has(each.module),
        )
      : [];
    const choiceOf = (winner: NestModule, chosenBy: string): Injection['choice'] => {
      const others = sources.filter((each) => each.module !== winner);
      const chosenOver = others.map((each) => `the one in ${each.module.name}`);
      return others.length > 0 ? { chosenBy, chosenOver } : undefined;
    };
    if (own) {
      return {
        provider: own,
        uncertainty: own.uncertainty,
        choice: choiceOf(module, 'being in the same module'),
      };
    }
    const source =
      sources.length > 1 && this.context.behaviour.looksPastResolved
        ? this.pastResolved(module, token, sources)
        : sources[0];
    const provider = source?.module.providers.get(token);
    if (!source || !provider) return undefined;
    const uncertainty =
      source.uncertainty ?? provider.uncertainty ?? source.module.exports.get(token)?.uncertainty;
    return { provider, uncertainty, choice: choiceOf(source.module, 'the order of imports') };
  }

  /**
   * Chooses among several exporters, for versions whose look-up continues past an instantiated
   * provider. A `useValue` provider always counts as instantiated. For any other it depends on
   * timing, so the result is uncertain.
   */
  private pastResolved(module: NestModule, token: Value, sources: Visible[]): Visible | undefined {
    const direct = new Set(this.importsOf(module).map((each) => each.module));
    for (const source of sources.slice(0, -1)) {
      if (!direct.has(source.module)) return source;
      if (source.module.providers.get(token)?.form === 'value') continue;
      const message = 'several imports export it, and this NestJS version picks one by timing';
      return { ...source, uncertainty: source.uncertainty ?? { reason: 'run-time', message } };
    }
    return sources.at(-1);
  }

  /**
   * The modules whose exports `start` can see, in look-up order: depth first through re-exports.
   */
  visibleFrom(start: NestModule): Visible[] {
    const known = this.visible.get(start);
    if (known) return known;
    const found = new Map<NestModule, Visible>();
    const stack = this.importsOf(start).reverse();
    for (let next = stack.pop(); next; next = stack.pop()) {
      if (found.has(next.module)) continue;
      const { module, uncertainty } = next;
      found.set(module, next);
      const reExported = this.importsOf(module).filter((each) =>
        module.exports.has(each.module.type),
      );
      stack.push(
        ...reExported
          .map((each) => ({ ...each, uncertainty: uncertainty ?? each.uncertainty }))
          .reverse(),
      );
    }
    const all = [...found.values()];
    this.visible.set(start, all);
    return all;
  }

  private importsOf(module: NestModule): Visible[] {
    return [...module.imports, ...this.globals.filter((each) => each.module !== module)];
  }
}

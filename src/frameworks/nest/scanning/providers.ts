// NestJS's `DependenciesScanner`, second pass: each module's providers, controllers and exports.
import { FunctionValue, isPrimitive, ObjectValue, Unknown } from '../../../evaluator/index.js';
import type { Value } from '../../../evaluator/index.js';
import type { Context } from '../context.js';
import type { Entry, Gap, NestModule, Provider } from '../graph.js';
import type { Effect } from '../loading/early-reads.js';
import { GLOBAL_ENHANCERS } from '../loading/modelled-packages.js';
import { classProvider, scopeName, scopeOfClass } from './class-provider.js';
import { reportEntry } from './entry-problems.js';
import { addExport } from './exports.js';
import { settled } from './scanner.js';

type Form = Pick<Provider, 'form' | 'classes' | 'factory' | 'inject'>;

export class ProviderReader {
  constructor(
    private readonly context: Context,
    private readonly module: NestModule,
  ) {}

  read(): void {
    const { context, module } = this;
    for (const entry of this.defined('providers')) this.addProvider(entry);
    for (const entry of this.defined('controllers')) {
      module.controllers.set(entry.value, classProvider(context, module, 'controller', entry));
    }
    for (const provider of module.beans) {
      provider.id = context.uniqueId(`${provider.name}@${module.id}`);
      const effect = { change: 'added', bean: provider.id } as const;
      provider.step = context.trace.effect(`register ${provider.name}`, provider.location, effect);
    }
    for (const entry of this.defined('exports')) {
      for (const each of settled(context, entry, false)) addExport(context, module, each);
    }
  }

  /** The usable entries of a list. Unknown entries become gaps, and falsy ones are reported. */
  private defined(list: Gap['list']): Entry[] {
    const { context, module } = this;
    return context.listOf(module, list).flatMap((entry) => {
      const { value, location, uncertainty } = entry;
      if (value instanceof Unknown) context.addGap(module, list, value, location);
      if (value instanceof Unknown || (!value && uncertainty)) return [];
      if (value) return [entry];
      // NestJS reports any undefined entry in `providers` as a circular dependency.
      const code = list === 'providers' ? 'circular-dependency' : 'undefined-import';
      const early = this.recover(value, entry, {
        code,
        consequence: `it is missing from the ${list} of ${module.name}`,
        takesForwardRef: list === 'exports' ? 'in-place' : undefined,
      });
      if (early) {
        return early.value && !(early.value instanceof Unknown)
          ? [{ ...entry, value: early.value }]
          : [];
      }
      reportEntry(context, module, entry, {
        code,
        key: ['entry', module.name, list],
        message: `An entry in the ${list} of ${module.name} is ${String(value)}.`,
        help: 'For a conditional entry, write ...(condition ? [Entry] : []).',
      });
      return [];
    });
  }

  private recover(value: Value, entry: Entry, effect: Effect): { value: Value } | undefined {
    if (value !== undefined) return undefined;
    const uncertainty = entry.uncertainty ?? this.module.unknown;
    return this.context.earlyReads.explain(entry.location, effect, uncertainty);
  }

  private addProvider(entry: Entry): void {
    const { context, module } = this;
    if (entry.value instanceof FunctionValue) return this.addClass(entry);
    const written = context.evaluator.get(entry.value, 'provide');
    const effect = { code: 'undefined-import', consequence: 'this provider has no token' } as const;
    const token = written ?? this.recover(written, entry, effect)?.value;
    for (const each of context.expand({ ...entry, value: token })) {
      if (each.value instanceof Unknown) {
        context.addGap(module, 'providers', each.value, entry.location);
      } else if (each.value !== undefined && entry.value instanceof ObjectValue) {
        this.addCustom(entry.value, each);
      } else if (!each.uncertainty) {
        reportEntry(context, module, entry, {
          code: 'invalid-module',
          key: ['provider', module.name],
          message: `An entry in the providers of ${module.name} is not a class and has no "provide".`,
          help: 'List a class, or an object with "provide". Spread a list with "...".',
        });
      }
    }
  }

  private addClass(entry: Entry): void {
    const { context, module } = this;
    const { keepsProviderOverTransient, keepsProviderOverRequestScoped } = context.behaviour;
    const provider = classProvider(context, module, 'provider', entry);
    const earlier = module.providers.get(provider.token);
    const givesWay =
      (provider.scope === 'transient' && keepsProviderOverTransient) ||
      (provider.scope === 'request' && keepsProviderOverRequestScoped);
    if (!givesWay || !earlier || earlier.uncertainty) this.set(provider);
  }

  private addCustom(custom: ObjectValue, entry: Entry): void {
    const { context, module } = this;
    const read = (key: string): Value => context.evaluator.get(custom, key);
    const form = this.formOf(custom, entry);
    if (!form) return this.reportEmpty(custom, entry);
    const isGlobalEnhancer = GLOBAL_ENHANCERS.some((token) => token === entry.value);
    const provider = {
      ...classProvider(context, module, 'provider', entry),
      ...form,
      isGlobalEnhancer,
    };
    for (const each of form.classes) this.checkClass(provider, each);
    const instantiated =
      provider.classes[0]?.value ?? (isGlobalEnhancer ? read('useExisting') : undefined);
    const hasScope = isGlobalEnhancer || form.form === 'class' || form.form === 'factory';
    const scope = hasScope ? read('scope') : undefined;
    provider.scope = scope === undefined ? scopeOfClass(context, instantiated) : scopeName(scope);
    if (!isGlobalEnhancer) return this.set(provider);
    // As in NestJS, each global enhancer (such as `APP_GUARD`) gets a unique token. One that is
    // request-scoped or transient is stored as an injectable instead of a provider.
    provider.token = Symbol(provider.name);
    if (provider.scope === 'request' || provider.scope === 'transient') {
      module.injectables.set(provider.token, { ...provider, role: 'enhancer' });
    } else {
      this.set(provider);
    }
  }

  /** Absent if the provider has nothing to use. */
  private formOf(custom: ObjectValue, entry: Entry): Form | undefined {
    const { context } = this;
    const { location } = entry;
    const read = (key: string): Value => {
      if (!custom.getOwn(key)) return undefined;
      const value = context.evaluator.get(custom, key);
      const effect: Effect = {
        code: 'undefined-import',
        consequence: `"${key}" has no value`,
        takesForwardRef: key === 'useExisting' ? 'in-place' : undefined,
      };
      return value === undefined ? this.recover(value, entry, effect)?.value : value;
    };
    const type = read('useClass');
    if (type !== undefined) {
      return { form: 'class', classes: context.expand({ value: type, location }), inject: [] };
    }
    if (custom.getOwn('useValue')) return { form: 'value', classes: [], inject: [] };
    const factory = read('useFactory');
    const target = factory === undefined ? read('useExisting') : undefined;
    if (target !== undefined) {
      return { form: 'alias', classes: [], inject: [{ value: target, location }] };
    }
    if (
      factory === undefined &&
      !custom.unknownProperties &&
      context.evaluator.isPlainObject(custom)
    ) {
      return undefined;
    }
    const inject = context.entriesOf(context.evaluator.get(custom, 'inject'), location);
    return { form: 'factory', classes: [], factory, inject };
  }

  /** NestJS ignores such a provider, and then fails if its token has no other. */
  private reportEmpty(custom: ObjectValue, entry: Entry): void {
    const { context, module } = this;
    if (!context.behaviour.rejectsEmptyProvider || module.providers.has(entry.value)) return;
    const name = context.nameOf(entry.value);
    const key = ['useClass', 'useFactory', 'useExisting'].find((each) => custom.getOwn(each));
    const gap = module.gaps.find(({ list }) => list === 'providers');
    context.reportedTokens.add(entry.value);
    reportEntry(
      context,
      module,
      { ...entry, uncertainty: entry.uncertainty ?? gap?.cause },
      {
        code: 'invalid-module',
        key: ['empty-provider', module.name, name],
        message: key
          ? `The "${key}" of ${name} in ${module.name} is undefined.`
          : `The provider of ${name} in ${module.name} has nothing to use.`,
        help: key
          ? 'Check the value, and the variables that choose it.'
          : 'Add "useClass", "useValue", "useFactory" or "useExisting".',
      },
    );
  }

  private checkClass({ name, uncertainty }: Provider, entry: Entry): void {
    const { context, module } = this;
    const { value } = entry;
    if (value instanceof FunctionValue || value instanceof Unknown || entry.uncertainty) return;
    const isForward = !isPrimitive(value) && value.getOwn('forwardRef') !== undefined;
    reportEntry(
      context,
      module,
      { ...entry, uncertainty },
      {
        code: 'invalid-module',
        key: ['use-class', module.name, name],
        message: `The "useClass" of ${name} in ${module.name} is ${isForward ? 'a forwardRef, and ' : ''}not a class.`,
        help: isForward
          ? 'Name the class itself. If its file is in an import cycle, move it out of the cycle.'
          : 'Give it a class, or use "useValue".',
      },
    );
  }

  /**
   * The last provider of a token wins, but keeps the first one's position. If the later one is
   * uncertain, the two are merged, since either may be used.
   */
  private set(provider: Provider): void {
    const { providers } = this.module;
    const earlier = providers.get(provider.token);
    if (!earlier || !provider.uncertainty) {
      if (earlier) this.recordOverride(earlier, provider);
      providers.set(provider.token, provider);
      return;
    }
    const asUncertain = (entries: Entry[]): Entry[] =>
      entries.map((each) => ({ ...each, uncertainty: each.uncertainty ?? provider.uncertainty }));
    earlier.classes = asUncertain([...earlier.classes, ...provider.classes]);
    earlier.inject = asUncertain([...earlier.inject, ...provider.inject]);
  }

  private recordOverride(earlier: Provider, later: Provider): void {
    const { context, module } = this;
    const instantiated = earlier.classes[0]?.value;
    if (instantiated !== undefined && instantiated === later.classes[0]?.value) return;
    const { name, location } = earlier;
    context.overridden.push({
      name,
      module: module.name,
      type: instantiated instanceof FunctionValue ? context.nameOf(instantiated) : name,
      kind: 'overridden',
      reason: `a later provider with the same token in ${module.name} overrides it`,
      location: later.location,
      origin: {
        kind: 'provider',
        from: module.id,
        links: [{ label: `providers: ${name}`, location }],
      },
      step: context.trace.steps.length,
    });
  }
}

// NestJS's `DependenciesScanner`, second pass: each module's providers, controllers and exports.
import { FunctionValue, ObjectValue, PromiseValue, Unknown } from '../../../evaluator/index.js';
import type { Value } from '../../../evaluator/index.js';
import type { Location, ProblemKey } from '../../../model/index.js';
import type { Context } from '../context.js';
import { ALREADY_REPORTED } from '../graph.js';
import type { Entry, Gap, NestModule, Provider, Scope } from '../graph.js';
import { GLOBAL_ENHANCERS } from '../loading/loader.js';
import { KEYS, SCOPES } from '../loading/primitives.js';
import { moduleClassOf, settled } from './scanner.js';

const SCOPE_NAMES = new Map<Value, Scope>([
  [SCOPES.TRANSIENT, 'transient'],
  [SCOPES.REQUEST, 'request'],
]);

const scopeName = (scope: Value): Scope =>
  scope instanceof Unknown ? 'unknown' : (SCOPE_NAMES.get(scope) ?? 'singleton');

function scopeOfClass(context: Context, type: Value): Scope {
  const options = type instanceof ObjectValue ? context.metadata(KEYS.scope, type) : undefined;
  return scopeName(options && context.evaluator.get(options, 'scope'));
}

/** Creates the provider for a class that is its own token, as in `providers: [Clock]`. */
export function classProvider(
  context: Context,
  module: NestModule,
  role: Provider['role'],
  { value, location, uncertainty }: Entry,
): Provider {
  const name = context.nameOf(value);
  const scope = scopeOfClass(context, value);
  const classes = [{ value, location }];
  return {
    id: '',
    token: value,
    name,
    module,
    role,
    form: 'class',
    classes,
    inject: [],
    scope,
    location,
    uncertainty,
    step: 0,
    injections: [],
  };
}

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
      for (const each of settled(context, entry, false)) this.addExport(each);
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
      const early = this.recover(
        value,
        entry,
        code,
        `it is missing from the ${list} of ${module.name}`,
      );
      if (early) {
        return early.value && !(early.value instanceof Unknown)
          ? [{ ...entry, value: early.value }]
          : [];
      }
      const message = `An entry in the ${list} of ${module.name} is ${String(value)}.`;
      this.report(
        code,
        ['entry', module.name, list],
        message,
        'For a conditional entry, write ...(condition ? [Entry] : []).',
        entry,
      );
      return [];
    });
  }

  private recover(
    value: Value,
    { location, uncertainty }: Entry,
    code: 'circular-dependency' | 'undefined-import',
    consequence: string,
  ): { value: Value } | undefined {
    if (value !== undefined) return undefined;
    return this.context.earlyReads.explain(
      location,
      code,
      consequence,
      uncertainty ?? this.module.unknown,
    );
  }

  private addProvider(entry: Entry): void {
    const { context, module } = this;
    if (entry.value instanceof FunctionValue) {
      return this.set(classProvider(context, module, 'provider', entry));
    }
    const written = context.evaluator.get(entry.value, 'provide');
    const token =
      written ??
      this.recover(written, entry, 'undefined-import', 'this provider has no token')?.value;
    for (const each of context.expand({ ...entry, value: token })) {
      if (each.value instanceof Unknown) {
        context.addGap(module, 'providers', each.value, entry.location);
      } else if (each.value !== undefined && entry.value instanceof ObjectValue) {
        this.addCustom(entry.value, each);
      } else if (!each.uncertainty) {
        const message = `An entry in the providers of ${module.name} is not a class and has no "provide".`;
        this.report(
          'invalid-module',
          ['provider', module.name],
          message,
          'List a class, or an object with "provide". Spread a list with "...".',
          entry,
        );
      }
    }
  }

  private addCustom(custom: ObjectValue, entry: Entry): void {
    const { context, module } = this;
    const read = (key: string): Value => context.evaluator.get(custom, key);
    const provider = {
      ...classProvider(context, module, 'provider', entry),
      ...this.formOf(custom, entry),
    };
    const isEnhancer = typeof entry.value === 'string' && GLOBAL_ENHANCERS.includes(entry.value);
    const instantiated =
      provider.classes[0]?.value ?? (isEnhancer ? read('useExisting') : undefined);
    provider.scope =
      read('scope') === undefined ? scopeOfClass(context, instantiated) : scopeName(read('scope'));
    if (!isEnhancer) return this.set(provider);
    // As in NestJS, each global enhancer (such as `APP_GUARD`) gets a unique token. One that is
    // request-scoped or transient is stored as an injectable instead of a provider.
    provider.token = Symbol(provider.name);
    if (provider.scope === 'request' || provider.scope === 'transient') {
      module.injectables.set(provider.token, { ...provider, role: 'enhancer' });
    } else {
      this.set(provider);
    }
  }

  private formOf(custom: ObjectValue, entry: Entry): Pick<Provider, 'form' | 'classes' | 'inject'> {
    const { context } = this;
    const { location } = entry;
    const read = (key: string): Value => {
      const value = context.evaluator.get(custom, key);
      const mayBeEarlyRead = custom.getOwn(key) !== undefined && key !== 'useValue';
      return (
        value ??
        (mayBeEarlyRead
          ? this.recover(value, entry, 'undefined-import', `"${key}" has no value`)?.value
          : undefined)
      );
    };
    const isWritten = (key: string): boolean =>
      custom.getOwn(key) !== undefined && read(key) !== undefined;
    if (isWritten('useClass')) {
      return {
        form: 'class',
        classes: context.expand({ value: read('useClass'), location }),
        inject: [],
      };
    }
    if (custom.getOwn('useValue')) return { form: 'value', classes: [], inject: [] };
    if (isWritten('useExisting') && !isWritten('useFactory')) {
      return { form: 'alias', classes: [], inject: [{ value: read('useExisting'), location }] };
    }
    return {
      form: 'factory',
      classes: [],
      inject: context.entriesOf(context.evaluator.get(custom, 'inject'), location),
    };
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

  private addExport(entry: Entry): void {
    const { context, module } = this;
    const { value } = entry;
    const isObject = value instanceof ObjectValue && !(value instanceof FunctionValue);
    const named = isObject
      ? (context.evaluator.get(value, 'provide') ?? moduleClassOf(context, value) ?? value)
      : value;
    for (const each of context.expand({ ...entry, value: named })) {
      const token = each.value;
      if (token instanceof Unknown) {
        context.addGap(module, 'exports', token, entry.location);
        continue;
      }
      module.exports.set(token, each);
      const isKnown =
        token === module.type ||
        module.providers.has(token) ||
        module.imports.some((edge) => edge.module.type === token);
      if (!isKnown) this.reportUnknownExport(each);
    }
  }

  private reportUnknownExport(entry: Entry): void {
    const { context, module } = this;
    const token = entry.value;
    const isModule = token instanceof ObjectValue && context.metadata(KEYS.module, token) === true;
    const gaps = module.gaps.filter(
      ({ list }) =>
        list === 'providers' || (list === 'imports' && !(context.isOwnClass(token) && !isModule)),
    );
    if (gaps.length > 0 || entry.uncertainty || context.reportedTokens.has(token)) return;
    context.reportedTokens.add(token);
    if (token instanceof PromiseValue) {
      module.gaps.push({ list: 'exports', cause: ALREADY_REPORTED, location: entry.location });
      return this.report(
        'unknown-export',
        ['promise', module.name],
        `${module.name} exports a promise, but NestJS does not await exports.`,
        'Export the module class instead.',
        entry,
      );
    }
    const name = context.nameOf(token);
    const source = module.imports.find((edge) =>
      context.listOf(edge.module, 'exports').some(({ value }) => value === token),
    );
    if (isModule) {
      module.gaps.push(
        { list: 'imports', cause: ALREADY_REPORTED, location: entry.location },
        { list: 'exports', cause: ALREADY_REPORTED, location: entry.location },
      );
    }
    const help = source
      ? `Export ${source.module.name}, which exports ${name}.`
      : `Add ${name} to its "${isModule ? 'imports' : 'providers'}", or remove it from "exports".`;
    this.report(
      'unknown-export',
      ['token', module.name, name],
      `${module.name} exports ${name}, which it neither provides nor imports as a module.`,
      help,
      entry,
    );
  }

  private report(
    code: 'circular-dependency' | 'undefined-import' | 'invalid-module' | 'unknown-export',
    key: ProblemKey,
    message: string,
    help: string,
    { location, uncertainty }: Entry,
  ): void {
    this.context.trace.report({
      code,
      key,
      severity: 'error',
      message,
      help,
      location: this.editableLocation(location),
      unknown: uncertainty ?? this.module.unknown,
    });
  }

  /** For an error in a library's module, points at the import of that module instead. */
  private editableLocation(location: Location | undefined): Location | undefined {
    return this.context.isOwn(location)
      ? location
      : (this.module.importedBy[0]?.location ?? location);
  }
}

// NestJS's `DependenciesScanner`, first pass: finds the module instances and their imports.
import { FunctionValue, ObjectValue, truthOf, Unknown } from '../../../evaluator/index.js';
import type { Value } from '../../../evaluator/index.js';
import type { Location, Problem, Remedy } from '../../../model/index.js';
import type { Context } from '../context.js';
import { NestModule, type Entry, type ImportEdge } from '../graph.js';
import { outOfImports } from '../injection/misplaced.js';
import { KEYS } from '../loading/primitives.js';
import { StructuralKeys } from './module-identity.js';

const NOT_MODULES = [
  [KEYS.injectable, '@Injectable()', 'providers'],
  [KEYS.controller, '@Controller()', 'controllers'],
  [KEYS.filter, '@Catch()', 'providers'],
] as const;

/**
 * Without a limit, a `forwardRef` that returns a new dynamic module each time could loop forever.
 */
const MAX_DYNAMIC_MODULES = 10_000;
const TOO_MANY = new Unknown({
  reason: 'budget',
  message: 'there are too many dynamic modules to follow',
});

type Settled = Entry & { isForward: boolean };

/** Unwraps an entry: calls its `forwardRef` and, if `awaits` is set, awaits its promise. */
export function settled(context: Context, entry: Entry, awaits: boolean): Settled[] {
  const { evaluator } = context;
  const open = (value: Value): Value => (awaits ? evaluator.awaited(value) : value);
  return context.expand({ ...entry, value: open(entry.value) }).flatMap((each): Settled[] => {
    const thunk =
      each.value instanceof ObjectValue ? each.value.getOwn('forwardRef')?.value : undefined;
    if (thunk === undefined) return [{ ...each, isForward: false }];
    const value = open(evaluator.valueOf(evaluator.call(thunk, undefined, [])));
    return context.expand({ ...each, value }).map((inner) => ({ ...inner, isForward: true }));
  });
}

/** The class of a module, static or dynamic. */
export function moduleClassOf(context: Context, value: Value): Value {
  const isDynamic = value instanceof ObjectValue && !(value instanceof FunctionValue);
  return isDynamic ? context.evaluator.get(value, 'module') : value;
}

function connect(edge: ImportEdge): void {
  edge.from.imports.push(edge);
  edge.module.importedBy.push(edge);
}

export class ModuleScanner {
  private readonly scanned = new Set<NestModule>();
  private readonly instances = new Map<unknown, NestModule>();
  private readonly keys = new StructuralKeys();
  private dynamicModules = 0;

  constructor(
    private readonly context: Context,
    private readonly comparesByValue: boolean,
    /** The modules that a test uses in place of others. */
    private readonly overrides: ReadonlyMap<Value, Value> = new Map(),
  ) {}

  scan(root: Value, location: Location | undefined): void {
    const first = settled(this.context, { value: root, location }, true).flatMap(
      ({ value }) => this.instanceOf(value) ?? [],
    );
    for (const module of first) this.markRoot(module, first.length === 1);
    this.descend(first);
    for (let added = this.importEscaped(); added.length > 0; added = this.importEscaped()) {
      this.descend(added);
    }
    this.rankImportPaths(first, []);
  }

  /** Adds a module that `LazyModuleLoader` loads, with its imports. Absent if it is no module. */
  scanLazily(written: Entry): NestModule | undefined {
    const { context } = this;
    const known = [...context.modules];
    const loaded = this.settledImports(written).flatMap(({ value, uncertainty }) => {
      const module = this.instanceOf(value);
      if (module && !this.scanned.has(module)) {
        Object.assign(module, { loadedAt: written.location, unknown: uncertainty });
        this.descend([module]);
        this.rankImportPaths([module], known);
      }
      return module ?? [];
    });
    return loaded.length === 1 ? loaded[0] : undefined;
  }

  /** The instance that `select()` finds for a module class or a dynamic module. */
  find(value: Value): NestModule | undefined {
    const module = this.instances.get(this.keyOf(this.overrides.get(value) ?? value));
    return module && this.scanned.has(module) ? module : undefined;
  }

  private settledImports(written: Entry): Settled[] {
    const { context, overrides } = this;
    const replaced = ({ value, ...rest }: Entry): Settled[] =>
      settled(context, { ...rest, value: overrides.get(value) }, true);
    if (overrides.has(written.value)) return replaced(written);
    return settled(context, written, true).flatMap((each) =>
      each.isForward && overrides.has(each.value) ? replaced(each) : each,
    );
  }

  /** Scans depth first. It uses an explicit stack, because a chain of imports can be very long. */
  private descend(from: NestModule[]): void {
    const { context, scanned } = this;
    const stack = from.toReversed();
    for (let module = stack.pop(); module; module = stack.pop()) {
      if (scanned.has(module)) continue;
      scanned.add(module);
      const { id: subject, label, location } = module;
      const step = context.trace.begin('module', `scan ${label}`, { location, subject });
      module.step = step.index;
      context.modules.push(module);
      for (const entry of context.listOf(module, 'imports')) this.addImport(module, entry);
      context.trace.end(step);
      stack.push(...module.imports.map((edge) => edge.module).reverse());
    }
  }

  /**
   * A module class that escaped to unknown code may be imported through a gap in some `imports`.
   * Adds an uncertain import for each such module that has not been reached, and returns them.
   */
  private importEscaped(): NestModule[] {
    const { context } = this;
    const gaps = context.modules.flatMap((from) =>
      from.gaps.filter(({ list }) => list === 'imports').map((gap) => ({ from, ...gap })),
    );
    const added: NestModule[] = [];
    for (const [type, uncertainty] of gaps.length > 0 ? [...context.evaluator.escaped] : []) {
      if (!context.isOwnClass(type) || context.modules.some((each) => each.type === type)) continue;
      if (context.metadata(KEYS.module, type) !== true) continue;
      const gap = gaps.find(({ cause }) => cause === uncertainty) ?? gaps[0];
      const module = this.instanceOf(type);
      if (!gap || !module) continue;
      connect({ from: gap.from, module, location: gap.location, uncertainty, isForward: false });
      module.isHandedOver = true;
      added.push(module);
    }
    return added;
  }

  private addImport(from: NestModule, written: Entry): void {
    const { context } = this;
    for (const entry of this.settledImports(written)) {
      const { value, location, uncertainty, isForward, isDynamic } = entry;
      const isTooMany =
        this.dynamicModules >= MAX_DYNAMIC_MODULES && !(value instanceof FunctionValue);
      const type = isTooMany ? TOO_MANY : moduleClassOf(context, value);
      if (type instanceof Unknown) {
        context.addGap(from, 'imports', type, location);
        continue;
      }
      const module = this.isValid(from, entry, type) ? this.instanceOf(value) : undefined;
      if (!module) continue;
      module.call ??= this.callOf(module, [written.value, value]);
      connect({ from, module, location, uncertainty, isForward, isDynamic });
    }
  }

  /** `values` are the entry as it is written, which may be a promise, and its result. */
  private callOf({ dynamic, type, name }: NestModule, values: Value[]): string | undefined {
    const call = values.map((value) => this.context.evaluator.callThatMade(value)).find(Boolean);
    if (!dynamic || !call) return undefined;
    return call.owner === type ? call.text : `${name} from ${call.text}`;
  }

  private isValid(from: NestModule, { value, location, uncertainty }: Entry, type: Value): boolean {
    const { context } = this;
    const reject = (
      code: Problem['code'],
      message: string,
      help: string,
      names: string[] = [],
      remedies?: Remedy[],
    ): false => {
      // Do not report an uncertain entry. In `[flag && CacheModule]`, the `false` is usually
      // removed by a filter that the evaluator could not follow.
      if (!uncertainty) {
        context.trace.report({
          code,
          key: ['import', from.name, ...names],
          severity: 'error',
          message,
          help,
          remedies,
          location,
          unknown: this.uncertaintyOf(from),
        });
      }
      return false;
    };
    if (value === undefined) {
      const consequence = `${from.name} cannot import it`;
      const early = context.earlyReads.explain(
        location,
        { code: 'undefined-import', consequence, takesForwardRef: 'in-place' },
        uncertainty,
      );
      if (early?.value !== undefined) {
        this.addImport(from, { value: early.value, location, uncertainty });
      }
      return early
        ? false
        : reject(
            'undefined-import',
            `An import of ${from.name} is undefined.`,
            CONDITIONAL_IMPORT_HELP,
          );
    }
    if (!(type instanceof FunctionValue)) {
      const what = value instanceof ObjectValue ? 'an object with no "module"' : String(value);
      return reject(
        'invalid-module',
        `An import of ${from.name} is ${what}, which is not a module.`,
        CONDITIONAL_IMPORT_HELP,
      );
    }
    const [, decorator, list] = (type === value && this.otherRoleOf(type)) || [];
    if (!decorator || !list) return true;
    const name = context.nameOf(type);
    context.reportedTokens.add(type);
    if (uncertainty) return false;
    const { help, remedies } = outOfImports(context, from, type, location, list);
    return reject(
      'invalid-module',
      `${from.name} imports ${name}, which is marked ${decorator} and is not a module.`,
      help(),
      [name],
      remedies,
    );
  }

  private otherRoleOf(type: FunctionValue): (typeof NOT_MODULES)[number] | undefined {
    return NOT_MODULES.find(([key]) => this.context.metadata(key, type) === true);
  }

  private markRoot(module: NestModule, isCertain: boolean): void {
    module.isRoot = true;
    const [, decorator] = (isCertain && !module.dynamic && this.otherRoleOf(module.type)) || [];
    if (!decorator) return;
    this.context.trace.report({
      code: 'invalid-module',
      key: ['root', module.name],
      severity: 'error',
      message: `${module.name} is marked ${decorator}, so it cannot be the root module.`,
      help: `Remove ${decorator} from it.`,
      location: module.location,
    });
  }

  private uncertaintyOf(module: NestModule): Problem['unknown'] {
    const seen = new Set<NestModule>();
    for (
      let edge = module.importedBy[0];
      edge && !seen.has(edge.from);
      edge = edge.from.importedBy[0]
    ) {
      if (edge.uncertainty) return edge.uncertainty;
      seen.add(edge.from);
    }
    return undefined;
  }

  private keyOf(value: Value): unknown {
    const type = moduleClassOf(this.context, value);
    const isDynamic =
      type instanceof FunctionValue && value instanceof ObjectValue && value !== type;
    return isDynamic && this.comparesByValue ? this.keys.keyOf(type, value) : value;
  }

  private instanceOf(value: Value): NestModule | undefined {
    const { context } = this;
    const type = moduleClassOf(context, value);
    if (!(type instanceof FunctionValue) || !(value instanceof ObjectValue)) return undefined;
    const dynamic = value === type ? undefined : value;
    const key = this.keyOf(value);
    let module = this.instances.get(key);
    if (module) return module;
    if (dynamic) this.dynamicModules += 1;
    const name = context.nameOf(type);
    module = new NestModule(
      context.uniqueId(name),
      name,
      type,
      dynamic,
      context.evaluator.locate(type),
    );
    const flags = [
      context.metadata(KEYS.global, type),
      dynamic && context.evaluator.get(dynamic, 'global'),
    ];
    // Treat a module that may be global as global: the opposite could cause a false error.
    module.isGlobal = flags.some((flag) => truthOf(flag) !== false);
    this.instances.set(key, module);
    return module;
  }

  /**
   * Moves the import on each module's shortest certain path from a root to the front of
   * `importedBy`. A module with no certain path is marked as uncertain.
   */
  private rankImportPaths(roots: NestModule[], ranked: NestModule[]): void {
    const reached = new Set([...ranked, ...roots]);
    for (const includesUncertain of [false, true]) {
      for (const module of reached) {
        for (const edge of module.imports) {
          if (reached.has(edge.module) || (edge.uncertainty && !includesUncertain)) continue;
          reached.add(edge.module);
          edge.module.unknown = edge.uncertainty ?? module.unknown;
          const { importedBy } = edge.module;
          importedBy.unshift(...importedBy.splice(importedBy.indexOf(edge), 1));
        }
      }
    }
  }
}

const CONDITIONAL_IMPORT_HELP =
  'For a conditional import, write ...(condition ? [TheModule] : []).';

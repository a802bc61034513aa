import { nearNames, withoutPath, type Location, type UnknownCause } from '../../model/index.js';
import { ancestorsOf, type Type, type TypeSymbol } from '../../source/index.js';
import type { BeanDefinition } from './bean-definition.js';
import type { Context } from './context.js';
import type { Role } from './metadata/roles.js';
import { ContainerError } from './user-code/runtime.js';

/** Something unknown that may have changed the registry. */
export interface Gap {
  cause: UnknownCause;
  /**
   * What it may have done: added any bean (`adds`), added only beans of library types
   * (`adds-library`), or also changed and removed definitions (`edits`).
   */
  kind: 'adds' | 'adds-library' | 'edits';
}

/** `&name` asks for a `FactoryBean` itself, rather than for its product. */
export const withoutAmpersand = (name: string): string =>
  name.startsWith('&') ? name.slice(1) : name;

interface Entry {
  definition: BeanDefinition;
  /** The position in registration order. An overriding definition inherits it. */
  position: number;
  step: number;
}

/** The bean definitions by name, in registration order, with their aliases. */
export class Registry {
  /** Starts as true, because Spring Boot applies its setting only after the initializers run. */
  allowOverriding = true;
  readonly gaps: Gap[] = [];
  private readonly entries = new Map<string, Entry>();
  private readonly aliases = new Map<string, string>();
  private readonly aliasesByName = new Map<string, string[]>();
  /** May contain stale names whose type has changed, so every look-up checks the type again. */
  private readonly namesBySymbol = new Map<TypeSymbol, Set<string>>();
  private registrations = 0;

  constructor(private readonly context: Context) {}

  names(): string[] {
    return [...this.entries.keys()];
  }

  definitions(): [string, BeanDefinition][] {
    return [...this.entries].map(([name, { definition }]) => [name, definition]);
  }

  find(name: string): BeanDefinition | undefined {
    return this.entries.get(withoutAmpersand(name))?.definition;
  }

  stepOf(name: string): number {
    return this.entries.get(name)?.step ?? 0;
  }

  /** Throws `ContainerError` if the name is taken and overriding is not allowed. */
  register(name: string, definition: BeanDefinition): void {
    const { context } = this;
    definition.unknown ??= context.uncertainty;
    if (definition.wantsProxy) {
      const target = `scopedTarget.${name}`;
      this.register(target, definition.splitOffTarget(target));
    }
    const existing = this.entries.get(name);
    if (existing && !this.mayReplace(name, existing.definition, definition)) return;
    const location = definition.origin.links.at(-1)?.location;
    const change = existing ? 'replaced' : 'added';
    const verb = existing ? 'override' : 'register';
    const step = context.trace.effect(
      `${verb} ${name}`,
      location,
      { change, bean: name },
      `${verb} ${withoutPath(name)}`,
    );
    if (existing) {
      this.recordAbsent(
        name,
        existing.definition,
        'overridden',
        'a later definition with the same name overrides it',
        location,
      );
      context.factory.forget(name);
    }
    this.registrations += 1;
    this.entries.set(name, {
      definition,
      step,
      position: existing?.position ?? this.registrations,
    });
    this.index(name, definition.type);
  }

  remove(name: string, reason: string, location?: Location): void {
    const definition = this.find(name);
    if (!definition) return;
    this.context.trace.effect(
      `remove ${name}`,
      location,
      { change: 'removed', bean: name },
      `remove ${withoutPath(name)}`,
    );
    this.entries.delete(name);
    this.context.factory.forget(name);
    if (reason) this.recordAbsent(name, definition, 'removed', reason, location);
  }

  registerAlias(name: string, alias: string, location?: Location): void {
    const taken = this.aliases.get(alias);
    if (alias === name || taken === name) return;
    const isCycle = this.chainFrom(name).includes(alias);
    if (isCycle || (taken !== undefined && !this.allowOverriding)) {
      const cause = isCycle ? `${name} is an alias of it` : `it is already an alias of ${taken}`;
      throw new ContainerError({
        code: isCycle ? 'invalid-definition' : 'definition-override',
        key: ['alias', alias, name],
        severity: 'error',
        message: `${alias} cannot be an alias of ${name}: ${cause}.`,
        help: 'Choose another alias.',
        location,
      });
    }
    this.aliases.set(alias, name);
    this.aliasesByName.clear();
  }

  /** Resolves an alias or a factory's `&name` to its bean name. Any other name is returned unchanged. */
  canonicalName(requested: string): string {
    const name = withoutAmpersand(requested);
    return this.aliases.has(name) ? (this.chainFrom(name).at(-1) ?? name) : name;
  }

  aliasesOf(name: string): string[] {
    if (this.aliasesByName.size === 0) {
      for (const alias of this.aliases.keys()) {
        const target = this.canonicalName(alias);
        this.aliasesByName.set(target, [...(this.aliasesByName.get(target) ?? []), alias]);
      }
    }
    return this.aliasesByName.get(name) ?? [];
  }

  /** Indexes a bean under a type: its declared type, or that of its instance or product. */
  index(name: string, type: Type | undefined): void {
    const product = this.context.factory.factoryBeans.notice(name, type);
    for (const symbol of [type, product].flatMap((each) =>
      each ? [...ancestorsOf(each).keys()] : [],
    )) {
      this.namesBySymbol.set(symbol, (this.namesBySymbol.get(symbol) ?? new Set()).add(name));
    }
  }

  /**
   * Returns the names of the beans of a type, ignoring type arguments. Definitions come first, in
   * registration order, followed by singletons that were registered as instances. A `FactoryBean`
   * that has the type itself is named `&name`.
   */
  namesForType(wanted: TypeSymbol | ((symbol: TypeSymbol) => boolean)): string[] {
    const { factory } = this.context;
    if (typeof wanted !== 'function') factory.factoryBeans.resolveInterface(wanted);
    const symbols =
      typeof wanted === 'function' ? [...this.namesBySymbol.keys()].filter(wanted) : [wanted];
    const names = symbols.flatMap((symbol) => {
      const hasType = (name: string): boolean =>
        factory.typesOf(name).some((type) => ancestorsOf(type).has(symbol));
      // An alias wins every look-up, so a definition of the same name is never found.
      const indexed = [...(this.namesBySymbol.get(symbol) ?? [])].filter(
        (name) => !this.aliases.has(name),
      );
      return indexed.flatMap((name) => [name, `&${name}`].find(hasType) ?? []);
    });
    const position = (name: string): number =>
      this.entries.get(withoutAmpersand(name))?.position ?? Number.MAX_VALUE;
    return [...new Set(names)].sort((a, b) => position(a) - position(b));
  }

  /** The beans that the container calls in a role. An override is used as it is, so it has none. */
  namesForRole(role: Role): string[] {
    const { roles, factory } = this.context;
    return this.namesForType((symbol) => roles.is(symbol, role)).filter(
      (name) => !factory.isOverridden(name),
    );
  }

  /** Returns the cause of a gap that may contain a bean (of type `symbol`, if given). */
  gapFor(symbol?: TypeSymbol): UnknownCause | undefined {
    return this.gaps.find(({ kind }) => kind !== 'adds-library' || symbol?.origin !== 'project')
      ?.cause;
  }

  /** The cause of a gap that may have changed or removed any definition. */
  get editGap(): UnknownCause | undefined {
    return this.gaps.find(({ kind }) => kind === 'edits')?.cause;
  }

  noSuchBean(name: string, subject: string, location?: Location): ContainerError {
    const [near] = nearNames(name, [...this.entries.keys(), ...this.aliases.keys()]);
    const absent = this.context.result.absentBeans.filter((bean) => bean.name === name);
    const advice = near
      ? `Did you mean ${near}?`
      : 'Define a bean with that name, or correct the name.';
    return new ContainerError({
      code: 'missing-dependency',
      key: ['name', name],
      severity: 'error',
      message: `${subject} needs a bean named ${name}, and there is none.`,
      help: absent.length > 0 ? `Run "beans why ${name}" to see why it is left out.` : advice,
      location,
      related: absent.map(({ reason, location: at }) => ({
        message: `${name} is left out: ${reason}`,
        location: at,
      })),
      unknown: this.gapFor(),
    });
  }

  overrideRefusal(name: string, existing: BeanDefinition, next: BeanDefinition): ContainerError {
    return new ContainerError({
      code: 'definition-override',
      key: ['bean', name],
      severity: 'error',
      message: `A bean named ${name} is defined twice, and overriding is not allowed.`,
      help: 'Rename one of the two, or set spring.main.allow-bean-definition-overriding=true.',
      location: next.origin.links.at(-1)?.location,
      related: [
        { message: 'first defined here', location: existing.origin.links.at(-1)?.location },
      ],
      unknown: existing.unknown ?? next.unknown,
    });
  }

  private mayReplace(name: string, existing: BeanDefinition, next: BeanDefinition): boolean {
    // Two uncertain definitions are most likely alternatives, not a conflict. Keep the first.
    if (existing.unknown && next.unknown) return false;
    if (!this.allowOverriding) {
      const refusal = this.overrideRefusal(name, existing, next);
      if (!refusal.problem.unknown) throw refusal;
      this.context.report(refusal.problem);
    } else if (next.unknown) {
      existing.unknown = next.unknown;
    }
    return next.unknown === undefined;
  }

  private chainFrom(name: string): string[] {
    const chain = [name];
    for (let next = this.aliases.get(name); next; next = this.aliases.get(next)) chain.push(next);
    return chain;
  }

  private recordAbsent(
    name: string,
    { type, typeName, origin }: BeanDefinition,
    kind: 'overridden' | 'removed',
    reason: string,
    location?: Location,
  ): void {
    const fix = kind === 'removed' ? 'change that post-processor' : undefined;
    this.context.recordAbsent({ name, type: typeName, kind, reason, location, origin, fix }, type);
  }
}

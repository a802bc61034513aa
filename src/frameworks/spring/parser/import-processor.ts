import { cycleKey } from '../../../model/index.js';
import { AutoConfigurationSelector } from '../auto-configuration/selector.js';
import type { Context } from '../context.js';
import { ClassMetadata } from '../metadata/class-metadata.js';
import { LOWEST_PRECEDENCE, rankOfObject, sortByRank } from '../ordering.js';
import { subtask, type Task } from '../task.js';
import { awaited } from '../user-code/hooks.js';
import { UnknownValue, type Plain } from '../user-code/runtime.js';
import { importedName } from './bean-names.js';
import { linkTo, type ConfigurationClass, type Route } from './configuration-class.js';
import { candidatesIn, type ImportCandidate } from './imports.js';
import type { ConfigurationClassParser } from './parser.js';

/** A selector that runs after all other parsing. `selector` is absent for auto-configuration. */
interface Deferred {
  configClass: ConfigurationClass;
  candidate: ImportCandidate;
  selector?: Plain;
}

const MAX_SELECTOR_DEPTH = 50;

/** The four kinds of `@Import`: a class, a selector, a deferred selector and a registrar. */
export class ImportProcessor {
  readonly autoConfiguration: AutoConfigurationSelector;
  /** Undefined while the deferred selectors run: one that is found then runs immediately. */
  private deferred: Deferred[] | undefined = [];

  constructor(
    private readonly context: Context,
    private readonly parser: ConfigurationClassParser,
  ) {
    this.autoConfiguration = new AutoConfigurationSelector(context);
  }

  *process(
    configClass: ConfigurationClass,
    source: ClassMetadata,
    candidates: ImportCandidate[],
  ): Task<void> {
    for (const candidate of candidates) {
      if (candidate.autoConfiguration) {
        yield* this.defer({ configClass, candidate });
        continue;
      }
      if (candidate.builtIn) {
        configClass.registrars.push({ ...candidate, registrar: undefined, importingClass: source });
        continue;
      }
      const type = this.load(configClass, candidate);
      if (type) yield* this.processClass(configClass, source, type, candidate);
    }
  }

  *processDeferred(): Task<void> {
    const waiting = this.deferred ?? [];
    this.deferred = undefined;
    const sorted = sortByRank(waiting, ({ selector }) =>
      selector ? rankOfObject(this.context, selector) : { order: LOWEST_PRECEDENCE - 1 },
    );
    const automatic = sorted.filter(({ selector }) => !selector);
    for (const entry of sorted) {
      // All auto-configuration selectors run as one group, at the position of the first.
      if (entry.selector) yield* this.runDeferred(entry);
      else if (entry === automatic[0]) yield* this.runAutoConfiguration(automatic);
    }
    this.deferred = [];
  }

  private *processClass(
    configClass: ConfigurationClass,
    source: ClassMetadata,
    type: ClassMetadata,
    candidate: ImportCandidate,
  ): Task<void> {
    const { context } = this;
    const { roles, hooks } = context;
    const create = (): Plain =>
      context.under(candidate.uncertainty ?? configClass.uncertainty, () => hooks.create(type));
    if (roles.has(type.type, 'DeferredImportSelector')) {
      yield* this.defer({ configClass, candidate, selector: create() });
    } else if (roles.has(type.type, 'ImportSelector')) {
      const selected = this.select(create(), configClass, source, candidate);
      yield* subtask(this.process(configClass, source, selected));
    } else if (roles.has(type.type, 'ImportBeanDefinitionRegistrar')) {
      configClass.registrars.push({ ...candidate, registrar: create(), importingClass: source });
    } else {
      yield* this.parser.processImported(type, source, { ...candidate, importer: configClass });
    }
  }

  private *defer(entry: Deferred): Task<void> {
    if (this.deferred) this.deferred.push(entry);
    else if (entry.selector) yield* subtask(this.runDeferred(entry));
    else yield* subtask(this.runAutoConfiguration([entry]));
  }

  private *runDeferred({ configClass, candidate, selector }: Deferred): Task<void> {
    const { metadata } = configClass;
    yield* this.process(
      configClass,
      metadata,
      this.select(selector, configClass, metadata, candidate),
    );
  }

  private *runAutoConfiguration(group: Deferred[]): Task<void> {
    const [first] = group;
    if (!first) return;
    const { trace } = this.context;
    const { configClass, candidate } = first;
    const step = trace.begin('auto-configuration', 'import auto-configuration', {
      location: candidate.start,
      phase: 'parse',
    });
    const annotations = group.flatMap((entry) => entry.candidate.autoConfiguration ?? []);
    const selected = this.context.under(configClass.uncertainty, () =>
      this.autoConfiguration.select(
        annotations,
        configClass.originOf('auto-configuration', candidate.links),
      ),
    );
    const candidates = selected.map(({ type, listing, uncertainty }): ImportCandidate => {
      const links = [...candidate.links, listing];
      return {
        kind: 'auto-configuration',
        links,
        start: candidate.start,
        uncertainty,
        reference: type,
      };
    });
    yield* this.process(configClass, configClass.metadata, candidates);
    trace.end(step);
  }

  private select(
    selector: Plain,
    configClass: ConfigurationClass,
    source: ClassMetadata,
    route: Route,
  ): ImportCandidate[] {
    const { context } = this;
    const { hooks, api, trace, runtime } = context;
    const link = hooks.linkTo(selector, 'selectImports');
    const uncertainty = route.uncertainty ?? configClass.uncertainty;
    if (route.links.length > MAX_SELECTOR_DEPTH) {
      context.under(uncertainty, () => this.reportEndlessSelector(route, link));
      return [];
    }
    const step = trace.step('selector', `run ${link.label}`, {
      location: link.location,
      subject: configClass.metadata.name,
    });
    const answer = trace.within(step, () =>
      context.under(uncertainty, () =>
        hooks.call(selector, 'selectImports', [api.metadata(source)]),
      ),
    );
    const { kind, start } = route;
    const inherited = route.filters ?? configClass.importedBy[0]?.filters ?? [];
    const own =
      selector instanceof UnknownValue
        ? undefined
        : hooks.callOptional(selector, 'getExclusionFilter');
    const filters = own ? [...inherited, own] : inherited;
    const links = [...route.links, link];
    return candidatesIn(runtime.data(answer), {
      kind,
      start,
      uncertainty: route.uncertainty,
      links,
      filters,
    }).flatMap((candidate) => this.unlessExcluded(configClass, candidate));
  }

  private unlessExcluded(
    configClass: ConfigurationClass,
    candidate: ImportCandidate,
  ): ImportCandidate[] {
    const { classes, hooks, runtime, records } = this.context;
    const { reference, filters = [] } = candidate;
    if (filters.length === 0 || reference instanceof UnknownValue) return [candidate];
    const type = typeof reference === 'string' ? undefined : classes.resolve(reference);
    const name = type instanceof ClassMetadata ? type.name : String(reference);
    const label = 'The exclusion filter';
    const answers = filters.map((filter) =>
      hooks.settle(
        hooks.withoutWaiting(awaited(runtime.call(filter, [name]), label)),
        label,
        'hook',
      ),
    );
    const unknown = answers.find((each) => each instanceof UnknownValue);
    if (!answers.some((each) => each && !(each instanceof UnknownValue))) {
      return [{ ...candidate, uncertainty: candidate.uncertainty ?? unknown?.cause }];
    }
    const excluded = classes.resolve(reference);
    if (excluded instanceof ClassMetadata) {
      records.leaveOut(
        excluded,
        importedName(excluded),
        configClass.originOf('import', [...candidate.links, linkTo(excluded)]),
        {
          kind: 'scan-filter',
          reason: "a selector's exclusion filter drops it",
          location: candidate.links.at(-1)?.location,
          fix: 'change that filter',
        },
      );
    }
    return [];
  }

  private reportEndlessSelector({ links }: Route, last: Route['links'][number]): void {
    const cycle = links
      .slice(links.findLastIndex(({ label }) => label === last.label))
      .map(({ label, location }) => ({ from: label, via: 'returns', location }));
    this.context.report({
      code: 'circular-import',
      key: cycleKey(cycle),
      severity: 'error',
      message: `${last.label} selects its own selector in an endless cycle.`,
      help: 'Make the selector return classes that do not select it again.',
      location: last.location,
      ring: cycle,
    });
  }

  private load(
    configClass: ConfigurationClass,
    candidate: ImportCandidate,
  ): ClassMetadata | undefined {
    const { context } = this;
    const { reference, links, uncertainty } = candidate;
    const type = context.classes.resolve(reference);
    if (type instanceof ClassMetadata) return type;
    const { label = '@Import', location } = links.at(-1) ?? {};
    if (type instanceof UnknownValue) {
      context.reportGap(
        ['import', label],
        `Some classes that ${label} imports are unknown.`,
        type.cause,
        location,
      );
      return undefined;
    }
    const name = typeof reference === 'string' ? reference : context.classes.nameOf(reference);
    context.under(uncertainty ?? configClass.uncertainty, () =>
      context.reportMissingClass(name, label, location),
    );
    return undefined;
  }
}

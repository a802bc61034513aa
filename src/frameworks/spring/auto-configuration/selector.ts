import { withoutPath } from '../../../model/index.js';
import type {
  AutoConfigurationCandidate,
  ChainLink,
  Location,
  Origin,
  UnknownCause,
} from '../../../model/index.js';
import type { Context } from '../context.js';
import type { Annotation } from '../metadata/annotations.js';
import { ClassMetadata } from '../metadata/class-metadata.js';
import { rankOfObject, sortByRank } from '../ordering.js';
import { linkTo } from '../parser/configuration-class.js';
import { Exposed, UnknownValue, type Plain } from '../user-code/runtime.js';
import { listedAutoConfigurations, loadFactoryClasses, loadListed } from './factories.js';
import type { Listing } from './factories.js';
import { sortAutoConfigurations } from './sorter.js';

export interface Selected {
  type: ClassMetadata;
  listing: ChainLink;
  uncertainty: UnknownCause | undefined;
}

interface Survivor {
  listing: Listing;
  uncertainty?: UnknownCause;
}

interface Exclusion {
  by: string;
  location: Location | undefined;
}

const ENABLED = 'spring.boot.enableautoconfiguration';
const EXCLUDE = 'spring.autoconfigure.exclude';

function linkFor({ location }: Listing): ChainLink {
  const file = location.file.endsWith('.imports')
    ? 'AutoConfiguration.imports'
    : 'spring.factories';
  return { label: `listed in ${file}`, location, isListing: true };
}

/** Spring Boot's `AutoConfigurationImportSelector`. */
export class AutoConfigurationSelector {
  /** The report row of each imported candidate. Its conditions may still change the outcome. */
  readonly imported = new Map<ClassMetadata, AutoConfigurationCandidate>();

  private exclusions: string[] = [];
  private origin: Origin = { kind: 'auto-configuration', links: [] };

  constructor(private readonly context: Context) {}

  /** `origin` is the import chain that leads to `@EnableAutoConfiguration`. */
  select(annotations: Annotation[], origin: Origin): Selected[] {
    const { context } = this;
    this.origin = origin;
    const summary = context.result.autoConfiguration;
    if (!context.environment.getFlag(ENABLED, true)) {
      summary.disabled = `${ENABLED} is false`;
      return [];
    }
    Object.assign(summary, { disabled: undefined, candidates: [] });
    context.strictPlaceholders = true;
    context.bindsProperties = true;
    this.reportUninstalled();
    const unique = this.withoutDuplicates(listedAutoConfigurations(context));
    const survivors = this.filter(this.withoutExcluded(unique, annotations));
    this.notifyListeners(survivors);
    const loaded = new Map<ClassMetadata, Survivor>();
    for (const survivor of survivors) {
      const type = context.under(survivor.uncertainty, () => loadListed(context, survivor.listing));
      if (type) loaded.set(type, survivor);
      else this.record(survivor.listing, 'missing', 'its class was not found');
    }
    return sortAutoConfigurations(context, [...loaded.keys()]).map((type) => {
      const { listing, uncertainty } = loaded.get(type) as Survivor;
      this.imported.set(type, this.record(listing, 'applied'));
      return { type, listing: linkFor(listing), uncertainty };
    });
  }

  private reportUninstalled(): void {
    const { classPath } = this.context;
    const { gap, dependencies } = classPath;
    if (!gap) return;
    const others = dependencies.missing.length - 1;
    const which = others > 0 ? `${others + 1} dependencies are` : 'A dependency is';
    const message = `${which} not installed, so some auto-configuration is unknown.`;
    this.context.reportGap(['not-installed'], message, gap, gap.location, 'adds-library');
  }

  private withoutDuplicates(listings: Listing[]): Listing[] {
    const seen = new Set<string>();
    return listings.filter((listing) => {
      const isNew = !seen.has(listing.className);
      seen.add(listing.className);
      if (!isNew) this.record(listing, 'duplicate', 'it is listed twice');
      return isNew;
    });
  }

  private withoutExcluded(listings: Listing[], annotations: Annotation[]): Survivor[] {
    const exclusions = this.exclusionsOf(
      annotations,
      new Set(listings.map(({ className }) => className)),
    );
    this.exclusions = [...exclusions.keys()];
    const uncertainty = annotations.map(({ unknown }) => unknown).find(Boolean);
    if (uncertainty) {
      this.context.reportUnknown(
        ['exclusions'],
        'The auto-configuration exclusions are unknown.',
        uncertainty,
      );
    }
    return listings.flatMap((listing) => {
      const exclusion = exclusions.get(listing.className);
      if (!exclusion) return [{ listing, uncertainty }];
      this.drop(listing, 'excluded', `it is excluded by ${exclusion.by}`, exclusion.location);
      return [];
    });
  }

  private exclusionsOf(annotations: Annotation[], listed: Set<string>): Map<string, Exclusion> {
    const { context } = this;
    const exclusions = new Map<string, Exclusion>();
    const add = (reference: Plain, exclusion: Exclusion): void => {
      const type = context.classes.resolve(reference);
      const name = type instanceof ClassMetadata ? type.name : String(reference);
      exclusions.set(name, exclusion);
      // A name that matches no class at all is ignored.
      if (!(type instanceof ClassMetadata) || listed.has(name)) return;
      context.report({
        code: 'invalid-exclusion',
        key: ['class', type.simpleName],
        severity: 'error',
        message: `${type.simpleName} is excluded, but it is not a listed auto-configuration.`,
        help: 'Remove the exclusion. To keep a scanned class out, use excludeFilters or a condition.',
        location: exclusion.location,
        related: [{ message: `${type.simpleName} is declared here`, location: type.location }],
        unknown: context.classPath.gap,
      });
    };
    for (const annotation of annotations) {
      const exclusion = { by: `@${annotation.root.name}`, location: annotation.location };
      for (const each of [...annotation.list('exclude'), ...annotation.texts('excludeName')]) {
        add(each, exclusion);
      }
    }
    for (const { value, location } of context.environment.getList(EXCLUDE)) {
      add(value, { by: EXCLUDE, location });
    }
    return exclusions;
  }

  private filter(survivors: Survivor[]): Survivor[] {
    const { context } = this;
    const { hooks, runtime } = context;
    const created = loadFactoryClasses(context, 'AutoConfigurationImportFilter').map((type) =>
      hooks.create(type),
    );
    // As in Spring, a filter receives null in place of each name that an earlier filter rejected.
    const remaining: (Survivor | null)[] = [...survivors];
    for (const filter of sortByRank(created, (each) => rankOfObject(context, each))) {
      const { label, location } = hooks.linkTo(filter, 'match');
      const names = remaining.map((survivor) => survivor?.listing.className ?? null);
      const answers = runtime.data(hooks.call(filter, 'match', [names]));
      const isAligned =
        Array.isArray(answers) && (answers.length === names.length || !answers.some(isUncertain));
      remaining.forEach((survivor, index) => {
        const kept = isAligned ? answers[index] : [answers].flat().find(isUncertain);
        if (!survivor || kept === undefined) return;
        if (kept instanceof UnknownValue) {
          survivor.uncertainty ??= kept.cause;
          context.reportUnknown(
            ['import-filter', label],
            `The result of ${label} is unknown.`,
            kept.cause,
            location,
          );
        } else if (!kept) {
          remaining[index] = null;
          this.drop(survivor.listing, 'filtered', `${label} drops it`, location);
        }
      });
    }
    return remaining.filter((survivor) => survivor !== null);
  }

  private notifyListeners(survivors: Survivor[]): void {
    const { context } = this;
    const { hooks } = context;
    const names = survivors.map(({ listing: { className }, uncertainty }) =>
      uncertainty ? new UnknownValue(uncertainty, [className], true) : className,
    );
    const event = new Exposed({
      getCandidateConfigurations: () => names,
      getExclusions: () => this.exclusions,
    });
    const listeners = loadFactoryClasses(context, 'AutoConfigurationImportListener').map((type) =>
      hooks.create(type),
    );
    for (const listener of sortByRank(listeners, (each) => rankOfObject(context, each))) {
      hooks.call(listener, 'onAutoConfigurationImportEvent', [event]);
    }
  }

  private drop(
    listing: Listing,
    outcome: 'excluded' | 'filtered',
    reason: string,
    location?: Location,
  ): void {
    const { context } = this;
    context.trace.step('exclusion', `leave out ${listing.className}: ${reason}`, {
      location,
      title: `leave out ${withoutPath(listing.className)}: ${reason}`,
    });
    this.record(listing, outcome, reason);
    const type = context.classes.load(listing.written, listing.root);
    if (!(type instanceof ClassMetadata)) return;
    const origin = {
      ...this.origin,
      links: [...this.origin.links, linkFor(listing), linkTo(type)],
    };
    context.records.leaveOut(type, type.name, origin, {
      kind: 'auto-configuration',
      reason,
      location,
      fix: outcome === 'excluded' ? 'remove that exclusion' : 'change that filter',
    });
  }

  private record(
    { className, location }: Listing,
    outcome: AutoConfigurationCandidate['outcome'],
    reason?: string,
  ): AutoConfigurationCandidate {
    const row = { className, simpleName: withoutPath(className), outcome, reason, location };
    this.context.result.autoConfiguration.candidates.push(row);
    return row;
  }
}

const isUncertain = (value: Plain): boolean => value instanceof UnknownValue;

// Indexes a report's trace, so that the state at any step can be shown quickly.
import type { TraceIndex } from '../frameworks/index.js';
import { beanName, groupBy } from '../model/index.js';
import type {
  AbsentBean,
  Bean,
  ConditionOutcome,
  ConfigurationClass,
  Location,
  Problem,
  RegistryEffect,
  Report,
  Step,
} from '../model/index.js';
import { Answers } from './answers.js';
import type { Chains } from './chains.js';
import { modulesOf } from './names.js';

/** A bean definition in the registry at a given step. */
export interface RegistryEntry {
  id: string;
  name: string;
  module?: string;
  /** The step that first registered it. */
  step: number;
  /** How the selected range of steps changed it, if at all. */
  change?: RegistryEffect['change'];
}

/** A name that can be searched for, and the step that registered or refused it. */
export interface SearchEntry {
  name: string;
  type?: string;
  /** Its status and module, such as `left out in UsersModule`, to distinguish equal names. */
  note: string;
  /** 0 if start-up never reached it. */
  step: number;
}

export class Timeline implements TraceIndex {
  readonly answers: Answers;
  readonly chains: Chains;
  readonly beans: Map<string, Bean>;
  readonly classes: Map<string, ConfigurationClass>;
  readonly conditionsAt: Map<number, ConditionOutcome[]>;
  readonly absentAt: Map<number, AbsentBean[]>;
  /**
   * Errors and warnings, by step. A problem without a step is assigned to the nearest step in its
   * file, or else to the last step.
   */
  readonly problemsAt: Map<number, Problem[]>;
  /** The steps that `]` and `[` jump to: each iteration, and the other top-level phases. */
  readonly chapters: number[];
  private readonly depths: number[] = [];
  private readonly ends: number[] = [];
  private readonly lifetimes: (RegistryEntry & { removedAt: number })[] = [];
  private readonly searchEntries: SearchEntry[];

  constructor(readonly report: Report) {
    const { steps, beans, absentBeans } = report;
    this.answers = new Answers(report);
    ({ chains: this.chains, beans: this.beans, classes: this.classes } = this.answers);
    this.conditionsAt = groupBy(report.conditions, ({ step }) => step);
    this.absentAt = groupBy(absentBeans, ({ step }) => step);
    const byFile = groupBy(steps, ({ location }) => location?.file);
    const stepNear = (place: Location | undefined): number | undefined => {
      const distance = ({ location }: Step): number =>
        Math.abs((location?.line ?? 0) - (place?.line ?? 0));
      return (
        place && byFile.get(place.file)?.toSorted((a, b) => distance(a) - distance(b))[0]?.index
      );
    };
    const problems = report.problems.filter(({ severity }) => severity !== 'info');
    this.problemsAt = groupBy(
      problems,
      ({ step, location }) => step || (stepNear(location) ?? steps.length),
    );
    this.chapters = steps
      .filter(
        ({ parent, kind }) => parent === undefined && kind !== 'definition' && kind !== 'condition',
      )
      .map(({ index }) => index);
    for (const { index, parent } of steps) {
      this.depths[index] = parent === undefined ? 0 : this.depthOf(parent) + 1;
    }
    for (const { index, parent } of steps.toReversed()) {
      this.ends[index] ??= index;
      if (parent !== undefined) this.ends[parent] ??= this.endOf(index);
    }
    this.replay();
    const inModule = (module: string | undefined, state: string): string =>
      module ? `${state} in ${module}` : state;
    this.searchEntries = [
      ...beans.map(({ name, module, step, type }) => ({
        name: beanName({ name, module }),
        type,
        note: inModule(module, 'registered'),
        step,
      })),
      ...absentBeans.map(({ name, module, step, type }) => ({
        name: beanName({ name, module }),
        type,
        note: inModule(module, 'left out'),
        step,
      })),
      ...modulesOf(report).map(({ simpleName, call, step }) => ({
        name: call ?? simpleName,
        note: 'a module',
        step,
      })),
    ];
  }

  get length(): number {
    return this.report.steps.length;
  }

  at(index: number): Step {
    return this.report.steps[index - 1] as Step;
  }

  depthOf(index: number): number {
    return this.depths[index] ?? 0;
  }

  /** The index of a step's last descendant, or of the step itself if it has none. */
  endOf(index: number): number {
    return this.ends[index] ?? index;
  }

  /** Innermost first. */
  ancestorsOf(index: number): Step[] {
    const ancestors: Step[] = [];
    for (let { parent } = this.at(index); parent !== undefined; { parent } = this.at(parent)) {
      ancestors.push(this.at(parent));
    }
    return ancestors;
  }

  effectsIn(first: number, last: number): RegistryEffect[] {
    return this.report.steps.slice(first - 1, last).flatMap(({ effects }) => effects);
  }

  /**
   * The registry after step `last`, marked with the changes made by steps `first` to `last`.
   * Definitions that those steps removed are included, marked `removed`.
   */
  registryAfter(first: number, last: number): RegistryEntry[] {
    const changes = new Map<string, RegistryEffect['change']>();
    for (const { bean, change } of this.effectsIn(first, last)) {
      if (change !== 'removed') changes.set(bean, changes.get(bean) ?? change);
    }
    const entries: RegistryEntry[] = [];
    for (const entry of this.lifetimes) {
      if (entry.step > last) break;
      if (entry.removedAt < first) continue;
      const change = entry.removedAt <= last ? 'removed' : changes.get(entry.id);
      entries.push(change ? { ...entry, change } : entry);
    }
    return entries;
  }

  /** Ranks exact names first, then prefixes, then substrings of the name, then of the type. */
  search(text: string): SearchEntry[] {
    const wanted = text.trim().toLowerCase();
    if (wanted === '') return [];
    const ranks: SearchEntry[][] = [[], [], [], []];
    for (const entry of this.searchEntries) {
      const name = entry.name.toLowerCase();
      const tests = [
        name === wanted,
        name.startsWith(wanted),
        name.includes(wanted),
        entry.type?.toLowerCase().includes(wanted),
      ];
      ranks[tests.indexOf(true)]?.push(entry);
    }
    return ranks.flat();
  }

  private replay(): void {
    const present = new Map<string, Timeline['lifetimes'][number]>();
    for (const { index, effects } of this.report.steps) {
      for (const { change, bean: id } of effects) {
        const known = present.get(id);
        if (change === 'removed' && known) {
          known.removedAt = index;
          present.delete(id);
        } else if (!known) {
          const { name = id, module } = this.beans.get(id) ?? {};
          const entry = { id, name, module, step: index, removedAt: Infinity };
          present.set(id, entry);
          this.lifetimes.push(entry);
        }
      }
    }
  }
}

// What has happened at each call of `createTestingModule()`, in any number of specs.
import { distinctValues, unknownProblem } from '../../../model/index.js';
import type { Location, Problem, TestingModuleResult, UnknownCause } from '../../../model/index.js';

export class Site {
  /** The errors that make a test fail. */
  readonly errors: Problem[] = [];
  /** The problems that rest on an unknown. */
  readonly doubts: Problem[] = [];
  unknown: UnknownCause | undefined;
  /** Whether `compile()` has succeeded here. */
  hasCompiled = false;

  constructor(readonly location: Location) {}

  merge(other: Site): void {
    this.errors.push(...other.errors);
    this.doubts.push(...other.doubts);
    this.unknown ??= other.unknown;
    this.hasCompiled ||= other.hasCompiled;
  }

  get result(): TestingModuleResult {
    const { location, errors, unknown } = this;
    const codes = [...new Set(errors.map(({ code }) => code))];
    if (codes.length > 0) return { location, outcome: 'broken', codes };
    return { location, outcome: unknown ? 'unknown' : 'sound', codes, unknown };
  }

  get problems(): Problem[] {
    const { location, errors, doubts, unknown, hasCompiled } = this;
    // A stub would also replace the real provider for the callers that have one.
    const asUnsafe = (problem: Problem): Problem => ({
      ...problem,
      remedies: problem.remedies?.map((remedy) => ({ ...remedy, safe: false })),
    });
    const isShared = hasCompiled || distinctValues(errors.map(({ key }) => key)).length > 1;
    if (errors.length > 0) return isShared ? errors.map(asUnsafe) : errors;
    if (doubts.length > 0 || !unknown) return doubts;
    const message = 'It is unknown whether this testing module works.';
    return [unknownProblem(['testing-module', location.file], message, unknown, location)];
  }
}

export class Sites {
  private readonly byPlace = new Map<string, Site>();

  get all(): Site[] {
    return [...this.byPlace.values()];
  }

  has(location: Location): boolean {
    return this.byPlace.has(keyOf(location));
  }

  at(location: Location): Site {
    const site = this.byPlace.get(keyOf(location)) ?? new Site(location);
    this.byPlace.set(keyOf(location), site);
    return site;
  }
}

const keyOf = ({ file, line, column }: Location): string => `${file}:${line}:${column}`;

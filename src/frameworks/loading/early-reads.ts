// Import cycles that leave a value undefined while a file is loading.
import type { EarlyRead, Value } from '../../evaluator/index.js';
import { contains, cycleKey } from '../../model/index.js';
import type { Change, Location, Problem, ProblemCode } from '../../model/index.js';
import type { UnknownCause } from '../../model/index.js';
import { avoidingBarrel, barrelHelp } from './file-cycles.js';
import type { LoadContext } from './context.js';

/** What an `undefined` does where it ends up. */
export interface Effect {
  code: ProblemCode;
  consequence: string;
  /** By default it is an error. */
  severity?: Problem['severity'];
}

/** The container's own way to refer to something whose file has not run yet. */
export interface Deferral<Detail> {
  changes(read: EarlyRead, effect: Partial<Detail>): Change[];
  /** Advice without a full stop. Absent if the container has no way for this read. */
  help(read: EarlyRead, effect: Partial<Detail>): string | undefined;
}

const FATAL: Effect = { code: 'undefined-import', consequence: 'loading this file throws' };

export class EarlyReads<Detail extends Effect> {
  private readonly problems = new Map<string, Problem>();
  /** For each problem, the changes that put off all of its reads. */
  private readonly deferrals = new Map<Problem, Change[]>();
  private readonly explained = new Set<EarlyRead>();

  constructor(
    private readonly context: LoadContext,
    private readonly deferral: Deferral<Detail>,
  ) {}

  /**
   * If an import cycle caused the `undefined` at `location`, reports the cycle and returns the
   * value that the import has after loading. Analysis then continues as if the cycle were fixed.
   */
  explain(
    location: Location | undefined,
    effect: Detail,
    uncertainty: UnknownCause | undefined,
  ): { value: Value } | undefined {
    const read = location && this.readAt(location);
    if (!read) return undefined;
    this.report(read, effect, effect, uncertainty);
    return { value: read.later() };
  }

  /** Reports the remaining early reads that would throw while their file is loading. */
  reportFatal(): void {
    for (const read of this.context.loader.result.earlyReads) {
      if (!read.failure || this.explained.has(read)) continue;
      this.report(read, FATAL, {}, undefined);
    }
  }

  /** The early read in the expression at `place`, or in the type of the parameter there. */
  private readAt(place: Location): EarlyRead | undefined {
    const { earlyReads } = this.context.evaluator;
    return (
      earlyReads.find(({ uses }) => uses.some((use) => contains(place, use))) ??
      earlyReads.find(({ typeOf }) => typeOf && contains(typeOf, place))
    );
  }

  private report(
    read: EarlyRead,
    effect: Effect,
    detail: Partial<Detail>,
    uncertainty: UnknownCause | undefined,
  ): void {
    const { name, location, importedAt = location, cycle } = read;
    this.explained.add(read);
    // Report one problem per import statement, however many names it imports.
    const key = `${importedAt.file}:${importedAt.line}`;
    const known = this.problems.get(key);
    if (known) {
      this.deferrals.get(known)?.push(...this.deferral.changes(read, detail));
      const isSame = known.location?.line === location.line;
      if (!isSame) {
        known.related?.push({ message: `${name} is undefined for the same reason`, location });
      }
      return;
    }
    const { loadOrderUncertainty } = this.context;
    const changes = this.deferral.changes(read, detail);
    const title = `Refer to ${name} only once its file has loaded`;
    const problem: Problem = {
      ...(read.importedAt
        ? inCycle(read, effect, this.deferral.help(read, detail))
        : inOwnFile(read)),
      severity: effect.severity ?? 'error',
      location,
      related: [],
      remedies: [...avoidingBarrel(read), { title, safe: false, changes }],
      unknown:
        uncertainty ?? read.uncertainty ?? (cycle.length > 0 ? loadOrderUncertainty : undefined),
    };
    this.problems.set(key, problem);
    this.deferrals.set(problem, changes);
    this.context.trace.report(problem);
  }
}

type Description = Pick<Problem, 'code' | 'key' | 'message' | 'help' | 'ring'>;

function inCycle(read: EarlyRead, effect: Effect, deferring: string | undefined): Description {
  const { code, consequence } = effect;
  const { name, failure, cycle, typeOf } = read;
  const subject = typeOf ? `Decorator metadata reads ${name}` : `${name} is read`;
  const what =
    failure === 'dead-zone'
      ? `${subject} before it is initialized, so loading this file throws`
      : `${name} is still undefined here, so ${consequence}`;
  return {
    code,
    key: cycleKey(cycle),
    message: `${what}: these files import each other, and this one runs first.`,
    help: helpFor(read, deferring),
    ring: cycle,
  };
}

function inOwnFile({ name, location, failure }: EarlyRead): Description {
  const consequence = failure ? 'so loading this file throws' : 'so it is still undefined';
  return {
    code: 'start-up-throws',
    key: ['early-read', location.file, name],
    message: `${name} is used before its declaration has run, ${consequence}.`,
    help: `Move the declaration of ${name} above this use.`,
  };
}

function helpFor({ name, barrelImport }: EarlyRead, deferring: string | undefined): string {
  if (barrelImport) return barrelHelp(barrelImport);
  const move = `move ${name} to a file outside the cycle`;
  return deferring ? `${deferring}, or ${move}.` : `To break the cycle, ${move}.`;
}

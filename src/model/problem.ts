import type { OtherEnvironment } from './environments.js';
import type { Location, Range } from './location.js';
import type { Remedy } from './remedy.js';
import { rootCause, type UnknownCause, type UnknownReason } from './unknown.js';
import { list } from './words.js';

export type Severity = 'error' | 'warning' | 'info';

export type ProblemCode =
  | 'ambiguous-dependency'
  | 'asynchronous-dependency'
  | 'bean-name-conflict'
  | 'circular-dependency'
  | 'circular-import'
  | 'context-closed'
  | 'definition-override'
  | 'destroy-throws'
  | 'duplicate-provider'
  | 'early-bean'
  | 'early-condition'
  | 'empty-scan'
  | 'failed-look-up'
  | 'file-cycle'
  | 'fragile-forward-ref'
  | 'ineffective-ordering'
  | 'invalid-bean-condition'
  | 'invalid-definition'
  | 'invalid-exclusion'
  | 'invalid-expression'
  | 'invalid-module'
  | 'invalid-profile'
  | 'invalid-property'
  | 'invalid-value'
  | 'late-property-source'
  | 'lite-mode-call'
  | 'malformed-resource'
  | 'missing-class'
  | 'missing-decorator'
  | 'missing-dependency'
  | 'missing-resource'
  | 'module-cycle'
  | 'needless-forward-ref'
  | 'no-default-constructor'
  | 'non-static-post-processor'
  | 'nothing-to-unbind'
  | 'ordering-cycle'
  | 'scan-order-condition'
  | 'scanned-auto-configuration'
  | 'start-up-throws'
  | 'syntax-error'
  | 'undefined-dependency'
  | 'undefined-import'
  | 'unfinished-bean'
  | 'unknown'
  | 'unknown-export'
  | 'unknown-property'
  | 'unreadable-file'
  | 'unregistered-provider'
  | 'unresolved-placeholder'
  | 'unscanned-component';

/** One edge of a cycle, from `from` to the next link's `from`. The last link leads to the first. */
export interface CycleLink {
  from: string;
  /** What creates the edge, such as `@Import` or `constructor parameter orders`. */
  via: string;
  location?: Location;
}

/** An injection point that no bean fills. */
export interface MissingLink {
  /** The `id` of the bean that has the injection point. */
  bean: string;
  /** The name of the token or type that it asks for. */
  needs: string;
  /** The injection point, such as `constructor parameter orders`. */
  via: string;
  location?: Location;
}

export interface RelatedPlace {
  message: string;
  location?: Location;
  /** `location` as offsets. Set in a finished report. */
  range?: Range;
}

/** Replaces a range of a file. An empty range inserts. */
export interface TextEdit {
  range: Range;
  newText: string;
}

/** Edits that together remove a problem. They do not overlap. */
export interface Fix {
  title: string;
  /** False if it is a design choice, which `--fix` makes only with `--unsafe`. */
  safe: boolean;
  edits: TextEdit[];
}

/**
 * Identifies a problem among those of its code: a fixed word for the kind of cause, then the names
 * of what is involved, such as `['not-exported', 'UsersModule', 'UsersService']`. It holds no line
 * number, parameter name or wording, so it survives unrelated edits.
 *
 * Baselines store keys, so a released key must not change. A version 1 baseline has no keys, and is
 * matched by looking for a key's names in the stored message (see `queries/baseline.ts`).
 */
export type ProblemKey = [kind: string, ...names: string[]];

export interface Problem {
  code: ProblemCode;
  key: ProblemKey;
  severity: Severity;
  message: string;
  /** What to do about it. */
  help: string;
  location?: Location;
  /** `location` as offsets. Set in a finished report. */
  range?: Range;
  related?: RelatedPlace[];
  /** The cycle that the problem is about. */
  ring?: CycleLink[];
  /** The injection points that the problem leaves unfilled. */
  missingLinks?: MissingLink[];
  /** Alternative ways to fix it, best first. In a finished report, `fixes` takes their place. */
  remedies?: Remedy[];
  /** Alternative ways to fix it automatically, best first. Set, possibly empty, in a finished report. */
  fixes?: Fix[];
  /**
   * Set if the problem depends on an unknown. It is then at most a warning, unless its code is
   * `unknown` and the user has raised that rule to `error`.
   */
  unknown?: UnknownCause;
  /** For the one warning about packages that are not installed: their names. */
  missingPackages?: string[];
  /** Set if it is an error only because the user raised its severity. It does not stop start-up. */
  raised?: boolean;
  /** Set if it shows only in another environment: the simplest one that has it. */
  environment?: OtherEnvironment;
  /** The index of the step at which it occurred. */
  step?: number;
}

/** The key of a problem about a cycle. It is the same wherever start-up enters the cycle. */
export function cycleKey(links: Pick<CycleLink, 'from'>[]): ProblemKey {
  const names = links.map(({ from }) => from);
  const start = names.indexOf(names.toSorted()[0] ?? '');
  return ['cycle', ...names.slice(start), ...names.slice(0, start)];
}

const DEPEND_ON_CONFIGURATION = 'For an exact answer, make it depend only on configuration.';

const HELP_FOR_UNKNOWN: Record<UnknownReason, string> = {
  'run-time': DEPEND_ON_CONFIGURATION,
  branch: DEPEND_ON_CONFIGURATION,
  'unresolved-import': 'Install the dependencies, or correct the import.',
  'unresolved-name': 'Import or declare that name.',
  'unresolved-type': 'Give it a class or an interface as its type.',
  'unknown-build': 'Set "compiler" in beans.config.json.',
  unreadable: 'Correct that file first.',
  unsupported: 'This is a limit of beanscope, so your code may be fine. Simpler code may avoid it.',
  budget: 'Check that this code terminates, or make it do less during start-up.',
  threw: 'Check whether that code throws when the application starts.',
};

/** The warning that says what could not be worked out, and why. */
export function unknownProblem(
  key: ProblemKey,
  message: string,
  unknown: UnknownCause,
  location = unknown.location,
): Problem {
  const help = HELP_FOR_UNKNOWN[rootCause(unknown).reason];
  return { code: 'unknown', key, severity: 'warning', message, help, location, unknown };
}

/** The part of the not-installed warning that names the packages. */
export function namingPackages(
  names: Iterable<string>,
): Pick<Problem, 'message' | 'missingPackages'> {
  const missingPackages = [...new Set(names)].sort();
  const message = `${list(missingPackages)} cannot be found, so parts of the graph are unknown.`;
  return { message, missingPackages };
}

/** Analysis could not begin. The message gives the cause, and `help` the next step. */
export class CannotAnalyzeError extends Error {
  override name = 'CannotAnalyzeError';

  constructor(
    message: string,
    readonly help: string,
  ) {
    super(message);
  }
}

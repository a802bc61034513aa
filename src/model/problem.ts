import type { Location } from './location.js';
import { rootCause, type UnknownCause, type UnknownReason } from './unknown.js';

export type Severity = 'error' | 'warning' | 'info';

export type ProblemCode =
  | 'ambiguous-dependency'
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
  | 'file-cycle'
  | 'fragile-forward-ref'
  | 'ineffective-ordering'
  | 'invalid-bean-condition'
  | 'invalid-definition'
  | 'invalid-exclusion'
  | 'invalid-module'
  | 'invalid-profile'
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
  | 'unreadable-file'
  | 'unresolved-placeholder'
  | 'unscanned-component';

/** One link of a ring: `from` leads to the next link's `from`, and the last to the first. */
export interface CycleLink {
  from: string;
  /** How it leads there, such as `@Import` or `constructor parameter orders`. */
  via: string;
  location?: Location;
}

export interface RelatedPlace {
  message: string;
  location?: Location;
}

export interface Problem {
  code: ProblemCode;
  severity: Severity;
  message: string;
  /** What to do about it. */
  help: string;
  location?: Location;
  related?: RelatedPlace[];
  ring?: CycleLink[];
  /** Set when the problem rests on something unknown. It is then never an error. */
  unknown?: UnknownCause;
  /** Set where it is an error only because a setting says so. It then stops no start-up. */
  raised?: boolean;
  /** The step at which it came up. */
  step?: number;
}

const DEPEND_ON_CONFIGURATION = 'For an exact answer, let it depend on configuration alone.';

const HELP_FOR_UNKNOWN: Record<UnknownReason, string> = {
  'run-time': DEPEND_ON_CONFIGURATION,
  branch: DEPEND_ON_CONFIGURATION,
  'unresolved-import': 'Install the dependencies, or correct the import.',
  'unresolved-name': 'Import or declare that name.',
  'unresolved-type': 'Give it a class or an interface as its type.',
  unreadable: 'Correct that file first.',
  unsupported: 'Nothing need be wrong: this is a limit of beanscope. Plainer code may lift it.',
  budget: 'If that code does end, make it do less during start-up.',
  threw: 'Check whether that code throws when the application starts.',
};

/** The warning that says what could not be worked out, and why. */
export function unknownProblem(
  message: string,
  unknown: UnknownCause,
  location = unknown.location,
): Problem {
  const help = HELP_FOR_UNKNOWN[rootCause(unknown).reason];
  return { code: 'unknown', severity: 'warning', message, help, location, unknown };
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

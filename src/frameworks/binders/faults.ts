// What goes wrong while the program runs, and whether it stops start-up.
import { Unknown, type Evaluator, type Value } from '../../evaluator/index.js';
import type { Location, Problem, ProblemCode, UnknownCause } from '../../model/index.js';
import type { Binding, Frame, Request, Selection } from './graph.js';

/** A fault that a dialect words itself. */
export interface Defect extends Pick<
  Problem,
  'code' | 'key' | 'message' | 'help' | 'location' | 'remedies' | 'ring'
> {
  /** The code to use if start-up does not hit it. */
  codeIfLatent?: ProblemCode;
  /** Set if an import cycle may be the cause: what the `undefined` at `location` does. */
  ifUndefined?: string;
}

/** `path` holds the bindings that were being resolved, outermost first. */
export type Fault = { path: Frame[] } & (
  | { kind: 'missing' | 'ambiguous'; request: Request; selection: Selection }
  | { kind: 'cycle'; request: Request; binding: Binding }
  | { kind: 'asynchronous'; request: Request }
  | { kind: 'defect'; defect: Defect }
);

/** A fault that start-up reached. */
export interface Hit {
  fault: Fault;
  /** Set if bindings that could not be seen may prevent it. */
  unknown: UnknownCause | undefined;
  /** The exception, if it was thrown to the program. */
  exception?: Value;
}

/** From an earlier run: for each fault that was thrown, whether the program recovered from it. */
export type Outcomes = ReadonlyMap<string, boolean>;

export const FAILED: UnknownCause = {
  reason: 'threw',
  message: 'the container fails to provide this',
};

export function locationOf(fault: Fault): Location | undefined {
  return fault.kind === 'defect' ? fault.defect.location : fault.request.point.location;
}

const identityOf = (fault: Fault): string =>
  JSON.stringify([fault.kind, locationOf(fault), fault.path[0]?.request.point.location]);

/**
 * A first run throws each fault, as the container does, to see whether the program recovers. If it
 * does not, a second run is given the outcomes and goes on past that fault, to see the whole graph.
 */
export class Faults {
  readonly hits: Hit[] = [];
  /** Set while the container does work that start-up does not depend on. */
  isQuiet = false;
  private readonly refusedTokens = new Set<Value>();
  private hasPassedFailure = false;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly earlier: Outcomes | undefined,
  ) {}

  get outcomes(): Outcomes {
    const thrown = this.hits.filter(({ exception }) => exception);
    return new Map(thrown.map((hit) => [identityOf(hit.fault), this.isRecovered(hit)]));
  }

  /** Whether an exception ended start-up early, so that the containers may be incomplete. */
  get isCutShort(): boolean {
    return this.hits.some((hit) => hit.exception && !this.isRecovered(hit));
  }

  isRecovered({ exception }: Hit): boolean {
    return exception !== undefined && this.evaluator.isHandled(exception);
  }

  /** Throws to the program, or returns an unknown in place of what could not be provided. */
  raise(fault: Fault, unknown?: UnknownCause): Value {
    const { evaluator } = this;
    // Code behind an unknown branch may run later or never. The check of the final state covers it.
    if (evaluator.anyUncertainty || this.isQuiet) return this.failed();
    const wasRecovered = this.earlier?.get(identityOf(fault));
    const isUndecided = wasRecovered === undefined && this.hasPassedFailure;
    if (unknown || isUndecided) {
      if (!evaluator.isCaught) this.hits.push({ fault, unknown });
      return this.failed();
    }
    if (wasRecovered === false) {
      this.hasPassedFailure = true;
      this.hits.push({ fault, unknown });
      return this.failed();
    }
    const exception = evaluator.exception('').value;
    // The program may test the message, whose text is not modelled.
    evaluator.write(exception, 'message', new Unknown(FAILED));
    this.hits.push({ fault, unknown, exception });
    throw evaluator.fatalException(exception);
  }

  private failed(): Unknown {
    this.evaluator.unknownResult(FAILED);
    // The cause keeps its identity, which tells later checks that it has been reported.
    return new Unknown(FAILED);
  }

  /** Raises the fault of a call that binds or unbinds a token. Requests for it are then not reported. */
  refuseToken(token: Value, defect: Omit<Defect, 'location'>, unknown?: UnknownCause): void {
    const location = this.evaluator.ownCallSite;
    this.raise({ kind: 'defect', defect: { ...defect, location }, path: [] }, unknown);
    if (!this.evaluator.anyUncertainty) this.refusedTokens.add(token);
  }

  /** Whether a fault only follows from one that has been reported. */
  isFollowOn(fault: Fault): boolean {
    return 'selection' in fault && this.refusedTokens.has(fault.request.point.token);
  }

  quietly<T>(work: () => T): T {
    const { isQuiet } = this;
    this.isQuiet = true;
    try {
      return work();
    } finally {
      this.isQuiet = isQuiet;
    }
  }
}

import type { Location } from './location.js';
import type { Problem } from './problem.js';
import { mask } from './secrets.js';
import type { RegistryEffect, Step, StepKind } from './step.js';

export type StepContext = Partial<
  Pick<Step, 'subject' | 'title' | 'call' | 'location' | 'phase' | 'iteration' | 'round'>
>;

/** Collects an engine's steps and problems in the order in which they happen. */
export class Trace {
  readonly steps: Step[] = [];
  /**
   * False in a running container, where nothing reads the steps and the list would grow for ever.
   */
  keepsSteps = true;
  readonly problems: Problem[] = [];
  private readonly open: Step[] = [];
  private readonly reported = new Map<string, number>();

  /** The index of the innermost open step, or of the latest step if none is open. */
  get current(): number {
    return this.open.at(-1)?.index ?? this.steps.length;
  }

  /** Adds a step. It inherits `phase`, `iteration` and `round` unless `context` sets them. */
  step(kind: StepKind, message: string, context: StepContext = {}): Step {
    const parent = this.open.at(-1);
    const step: Step = {
      index: this.steps.length + 1,
      parent: parent?.index,
      kind,
      subject: context.subject,
      phase: context.phase ?? parent?.phase ?? 'environment',
      iteration: context.iteration ?? parent?.iteration,
      round: context.round ?? parent?.round,
      message,
      title: context.title === message ? undefined : context.title,
      call: context.call,
      location: context.location,
      effects: [],
    };
    if (this.keepsSteps) this.steps.push(step);
    return step;
  }

  /** Adds a step that is the parent of all steps until `end`. */
  begin(kind: StepKind, message: string, context?: StepContext): Step {
    const step = this.step(kind, message, context);
    if (this.keepsSteps) this.open.push(step);
    return step;
  }

  /** Ends `step`, and any step inside it that an exception left open. */
  end(step: Step): void {
    this.open.length = Math.max(0, this.open.lastIndexOf(step));
  }

  within<T>(step: Step, work: () => T): T {
    this.open.push(step);
    try {
      return work();
    } finally {
      this.end(step);
    }
  }

  effect(
    message: string,
    location: Location | undefined,
    effect: RegistryEffect,
    title?: string,
  ): number {
    const step = this.step('definition', message, { location, subject: effect.bean, title });
    step.effects.push(effect);
    return step.index;
  }

  /**
   * Records a problem, ignoring duplicates. One that depends on an unknown is at most a warning.
   */
  report(problem: Problem): void {
    const identity = JSON.stringify([problem.code, problem.message, problem.location]);
    const severity = problem.unknown && problem.severity === 'error' ? 'warning' : problem.severity;
    // One class can be in two modules, and stop start-up in only one of them.
    const position = this.reported.get(identity) ?? this.problems.length;
    const earlier = this.problems[position];
    if (earlier && (earlier.severity === 'error' || severity !== 'error')) return;
    this.reported.set(identity, position);
    const [kind, ...names] = problem.key;
    const missingLinks = problem.missingLinks?.map((link) => ({
      ...link,
      needs: mask(link.needs, false),
    }));
    this.problems[position] = {
      ...problem,
      // The key and the message may contain a resource URL that includes a password.
      key: [kind, ...names.map((name) => mask(name, false))],
      message: mask(problem.message, false),
      ...(missingLinks && { missingLinks }),
      severity,
      step: problem.step ?? this.current,
    };
  }
}

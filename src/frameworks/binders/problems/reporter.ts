import type { Problem, UnknownCause } from '../../../model/index.js';
import type { Context } from '../context.js';
import type { Fault } from '../faults.js';
import type { Description } from '../report/description.js';
import { wordingOf, type Wording } from './wording.js';

const ON_FIRST_USE = 'Start-up does not ask for it, so it fails on first use.';

/** Reports faults. A cause that several injection points share is one problem. */
export class Reporter {
  private readonly reported = new Map<string, Problem>();

  constructor(
    private readonly context: Context,
    private readonly description: Description,
  ) {}

  /** What start-up hits is an error, unless the program catches it and goes on. */
  reportHits(): void {
    const { faults } = this.context.loader;
    const isRecovered = faults.isRecovered.bind(faults);
    for (const { fault, unknown } of faults.hits.filter((hit) => !isRecovered(hit))) {
      this.report(fault, 'error', wordingOf(this.context, fault), unknown);
    }
  }

  reportLatent(faults: Fault[]): void {
    for (const fault of faults) {
      const wording = wordingOf(this.context, fault);
      const { code, codeIfLatent = code, message } = wording;
      this.report(fault, 'warning', {
        ...wording,
        code: codeIfLatent,
        message: `${message} ${ON_FIRST_USE}`,
      });
    }
  }

  reportLookUps(faults: Fault[]): void {
    for (const fault of faults) {
      const wording = wordingOf(this.context, fault);
      const message = `${wording.message} It fails when this code runs.`;
      this.report(fault, 'warning', { ...wording, code: 'failed-look-up', message });
    }
  }

  private report(
    fault: Fault,
    severity: Problem['severity'],
    wording: Wording,
    known?: UnknownCause,
  ): void {
    const { context } = this;
    if (context.loader.faults.isFollowOn(fault)) return;
    const { code, key, message, help, location, related, remedies, ring, ifUndefined } = wording;
    const unknown = known ?? this.uncertaintyOf(fault, severity);
    const earlier = this.reported.get(JSON.stringify(key));
    if (earlier) {
      const places = [earlier, ...(earlier.related ?? [])].map((each) =>
        JSON.stringify(each.location),
      );
      const consumer = fault.path.at(-1)?.binding;
      if (!ring && !places.includes(JSON.stringify(location))) {
        const text = consumer
          ? `${context.labelOf(consumer)} needs it too`
          : 'it is asked for here too';
        earlier.related?.push({ message: text, location });
      }
      return;
    }
    const step = severity === 'error' ? this.description.stepOf(fault) : undefined;
    const problem = {
      code,
      key,
      severity,
      message,
      help,
      location,
      related,
      remedies,
      ring,
      unknown,
      step,
    };
    this.reported.set(JSON.stringify(key), problem);
    const effect = ifUndefined && { code, severity, consequence: ifUndefined };
    if (!effect || !context.earlyReads.explain(location, effect, unknown)) {
      context.trace.report(problem);
    }
  }

  private uncertaintyOf(fault: Fault, severity: Problem['severity']): UnknownCause | undefined {
    const { context } = this;
    const unseen = fault.kind === 'missing' ? context.unseenCode : undefined;
    if (severity === 'error') return unseen;
    const binding = fault.path.at(-1)?.binding;
    const gap =
      fault.kind === 'defect' ? undefined : context.containers.gapOf(fault.request.container);
    return (binding && context.uncertaintyOf(binding)) ?? gap ?? unseen;
  }
}

import type { AnalyzeOptions } from './options.js';
import type { Session } from './session.js';

/** V8 needs about this many runs to optimise the analysis, after which it takes half the time. */
const WARM_UP_RUNS = 6;
/** Leaves time between runs for a file change to arrive. */
const PAUSE_MILLISECONDS = 50;

/** Repeats the analysis while `--watch` is idle and discards the result, to warm up the JIT. */
export class WarmUp {
  private runs = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly session: Session) {}

  start(options: AnalyzeOptions): void {
    this.runs += 1;
    if (this.runs > WARM_UP_RUNS) return;
    this.timer = setTimeout(() => {
      try {
        this.session.analyze(options, 'check');
        this.start(options);
      } catch {
        // A file has changed, and the check that follows reports what is wrong with it.
      }
    }, PAUSE_MILLISECONDS);
  }

  stop(): void {
    clearTimeout(this.timer);
  }
}

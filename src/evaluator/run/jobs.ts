import type { UnknownCause } from '../../model/index.js';
import { failureOf } from './outcome.js';
import type { Run } from './run.js';

/** Code that continues after a promise has settled. */
export interface Job {
  isReady(): boolean;
  work(): void;
  /** Called if the work is cut short. */
  onFailure(cause: UnknownCause): void;
}

interface Queued extends Job {
  /** How many jobs led to this one. */
  generation: number;
  /** How many `try` statements were open around the code that scheduled it. */
  catchers: number;
}

/** Past this, code continues at once, so that a function that polls for ever meets the depth limit. */
const MAX_GENERATIONS = 100;

/** The queue of promise jobs. They run once no other interpreted code is running, as in Node. */
export class Jobs {
  private readonly queue = new Set<Queued>();
  private depth = 0;
  private generation = 0;

  constructor(private readonly run: Run) {}

  /** A job cannot be undone, so behind an unknown branch the code continues at once instead. */
  get canSchedule(): boolean {
    const { options, paths, budget } = this.run;
    return (
      options.loadsInOrder === true &&
      !paths.anyUncertainty &&
      !budget.overallLimit &&
      this.generation < MAX_GENERATIONS
    );
  }

  schedule(job: Job): void {
    this.queue.add({ ...job, generation: this.generation + 1, catchers: this.run.paths.catchers });
  }

  /** Runs work, and then the queued jobs unless more code is running around it. */
  holding<T>(work: () => T): T {
    this.depth += 1;
    try {
      const result = work();
      if (this.depth === 1 && this.queue.size > 0) this.runUntil(() => false, true);
      return result;
    } finally {
      this.depth -= 1;
    }
  }

  /**
   * With `isForced`, a job whose promise nothing settles runs too, and gets an unknown result. Such a
   * promise is usually settled by the network or a timer.
   */
  runUntil(isDone: () => boolean, isForced: boolean): void {
    while (!isDone()) {
      const [oldest] = this.queue;
      const job = this.firstReady() ?? (isForced ? oldest : undefined);
      if (!job) return;
      this.queue.delete(job);
      this.perform(job);
    }
  }

  private firstReady(): Queued | undefined {
    for (const job of this.queue) if (job.isReady()) return job;
    return undefined;
  }

  private perform(job: Queued): void {
    const { run, generation } = this;
    this.generation = job.generation;
    const outcome = run.isolated(() => {
      run.paths.catchers = job.catchers;
      job.work();
      return undefined;
    });
    this.generation = generation;
    if (outcome.status !== 'returned') job.onFailure(failureOf(outcome, run.project));
  }
}

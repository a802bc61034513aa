import { analyzeApplications, type Analysis, type AnalyzeOptions } from './discovery.js';
import { rootCause } from '../model/index.js';
import { FileCache } from '../source/index.js';
import { analyzeWithProgress } from '../cli/analysis.js';

/** V8 needs about this many runs to optimise the analysis, after which it takes half the time. */
const WARM_UP_RUNS = 6;
/** Lets a change that has come in be heard first. */
const PAUSE_MILLISECONDS = 50;

const restsOnBudget = ({ reports }: Analysis): boolean =>
  reports
    .flatMap(({ problems }) => problems)
    .some(({ unknown }) => unknown !== undefined && rootCause(unknown).reason === 'budget');

/** Analyses one project again and again, and keeps what makes the next time quick. */
export class Reanalysis {
  readonly files = new FileCache();
  private runs = 0;
  private warmUpTimer: NodeJS.Timeout | undefined;

  constructor(private readonly path: string) {}

  analyze(options: AnalyzeOptions): Analysis {
    const { costlyPackages } = this.files;
    const passesOverPackages = costlyPackages.size > 0;
    const analysis = analyzeWithProgress(this.path, options, 'check', this.files);
    if (!restsOnBudget(analysis)) {
      this.warmUp(options);
      return analysis;
    }
    // The first calls into such a package may be what the answer needs.
    costlyPackages.clear();
    return passesOverPackages ? this.analyze(options) : analysis;
  }

  stopWarmingUp(): void {
    clearTimeout(this.warmUpTimer);
  }

  private warmUp(options: AnalyzeOptions): void {
    this.runs += 1;
    if (this.runs > WARM_UP_RUNS) return;
    this.warmUpTimer = setTimeout(() => {
      try {
        analyzeApplications(this.path, options, 'check', this.files);
        this.warmUp(options);
      } catch {
        // A file has changed, and the check that follows says what is wrong with it.
      }
    }, PAUSE_MILLISECONDS);
  }
}

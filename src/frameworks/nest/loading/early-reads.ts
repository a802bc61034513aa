// Import cycles that leave a value undefined while a file is loading.
import type { EarlyRead, Value } from '../../../evaluator/index.js';
import { cycleKey } from '../../../model/index.js';
import type { Location, Problem, ProblemCode, UnknownCause } from '../../../model/index.js';
import type { Context } from '../context.js';

/** How many lines below the start of a provider to search for its `useClass` or `inject`. */
const LINES_OF_AN_ENTRY = 15;

export class EarlyReads {
  private readonly problems = new Map<string, Problem>();
  private readonly explained = new Set<EarlyRead>();

  constructor(private readonly context: Context) {}

  /**
   * If an import cycle caused the `undefined` at `location`, reports the cycle and returns the
   * value that the import has after loading. Analysis then continues as if the cycle were fixed.
   */
  explain(
    location: Location | undefined,
    code: ProblemCode,
    consequence: string,
    uncertainty: UnknownCause | undefined,
  ): { value: Value } | undefined {
    const read = location && this.readAt(location);
    if (!read) return undefined;
    this.report(read, code, consequence, uncertainty);
    return { value: read.later() };
  }

  /** Reports the remaining early reads that would throw while their file is loading. */
  reportFatal(): void {
    for (const read of this.context.evaluator.earlyReads) {
      if (!read.isFatal || this.explained.has(read)) continue;
      this.report(read, 'undefined-import', 'loading this file throws', undefined);
    }
  }

  private readAt({ file, line, column }: Location): EarlyRead | undefined {
    const distance = ({ location }: EarlyRead): number =>
      (location.line - line) * 1000 + location.column - column;
    return this.context.evaluator.earlyReads
      .filter(
        ({ location }) =>
          location.file === file &&
          location.line >= line &&
          location.line <= line + LINES_OF_AN_ENTRY,
      )
      .filter((read) => distance(read) >= 0)
      .sort((a, b) => distance(a) - distance(b))[0];
  }

  private report(
    read: EarlyRead,
    code: ProblemCode,
    consequence: string,
    uncertainty: UnknownCause | undefined,
  ): void {
    const { name, location, importedAt, cycle } = read;
    this.explained.add(read);
    // Report one problem per import statement, however many names it imports.
    const key = `${importedAt.file}:${importedAt.line}`;
    const known = this.problems.get(key);
    if (known) {
      const isSame = known.location?.line === location.line;
      if (!isSame) {
        known.related?.push({ message: `${name} is undefined for the same reason`, location });
      }
      return;
    }
    const problem: Problem = {
      code,
      key: cycleKey(cycle),
      severity: 'error',
      message:
        `${name} is still undefined here, so ${consequence}: ` +
        'these files import each other, and this one runs first.',
      help: helpFor(read, code),
      location,
      ring: cycle,
      related: [],
      unknown: uncertainty ?? this.context.loadOrderUncertainty,
    };
    this.problems.set(key, problem);
    this.context.trace.report(problem);
  }
}

function helpFor({ name, barrelImport, isFatal }: EarlyRead, code: ProblemCode): string {
  if (barrelImport) {
    const direct = `import ${barrelImport.name} from its own file, ${barrelImport.declaredIn}`;
    return `In ${barrelImport.file}, ${direct}, rather than from '${barrelImport.specifier}'.`;
  }
  const move = `move ${name} to a file outside the cycle`;
  if (isFatal || code === 'circular-dependency') return `To break the cycle, ${move}.`;
  const forward = `forwardRef(() => ${name})`;
  return `Write ${code === 'undefined-dependency' ? `@Inject(${forward})` : forward}, or ${move}.`;
}

import type { Problem, ProblemCode, Report, Severity } from '../../model/index.js';

/** The files of a small project, by path, without the imports of the framework. */
export type Example = Record<string, string>;

export type Finding = Omit<Problem, 'code' | 'severity'>;

/** One kind of problem. `beans rules`, the manual and SARIF all take their text from here. */
export interface Rule {
  code: ProblemCode;
  /** Absent where it holds for both. */
  framework?: Report['framework'];
  /** What its problems mostly are. An error that rests on an unknown is a warning. */
  severity: Severity;
  summary: string;
  explanation?: string;
  wrong: Example;
  right: Example;
  /** Set where only a running application can show it. */
  onlyWhenRunning?: boolean;
  /** Absent where the engine meets the problem itself, in the course of start-up. */
  find?(report: Report): Finding[];
}

/** An example's file, from its lines. */
export const lines = (...texts: string[]): string => texts.join('\n');

/** The same example, with one piece of text replaced. */
function edited(example: Example, from: string, to: string): Example {
  return Object.fromEntries(
    Object.entries(example).map(([path, text]) => [path, text.replace(from, () => to)]),
  );
}

/** A wrong example, and the edit that mends it. */
export const fixedBy = (
  wrong: Example,
  from: string,
  to: string,
): Pick<Rule, 'wrong' | 'right'> => ({
  wrong,
  right: edited(wrong, from, to),
});

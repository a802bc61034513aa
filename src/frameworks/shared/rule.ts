import type { Problem, ProblemCode, Report, Severity } from '../../model/index.js';

/** The files of a small example project, by path. Imports of the framework are left out. */
export type Example = Record<string, string>;

export type Finding = Omit<Problem, 'code' | 'severity'>;

/** One kind of problem. `beans rules`, the manual and SARIF all take their text from here. */
export interface Rule {
  code: ProblemCode;
  /** Absent if the rule applies to every framework. */
  framework?: Report['framework'];
  /** The usual severity. An error that depends on an unknown is downgraded to a warning. */
  severity: Severity;
  summary: string;
  explanation?: string;
  wrong: Example;
  right: Example;
  /** Set if the problem can be detected only by running the application. */
  onlyWhenRunning?: boolean;
  /** Finds the rule's problems in a report. Absent if the engine reports them during start-up. */
  find?(report: Report): Finding[];
}

/** Joins lines into the text of an example file. */
export const lines = (...texts: string[]): string => texts.join('\n');

/** The same example, with one piece of text replaced. */
function edited(example: Example, from: string, to: string): Example {
  return Object.fromEntries(
    Object.entries(example).map(([path, text]) => [path, text.replace(from, () => to)]),
  );
}

/** Builds a rule's two examples: `right` is `wrong` with `from` replaced by `to`. */
export const fixedBy = (
  wrong: Example,
  from: string,
  to: string,
): Pick<Rule, 'wrong' | 'right'> => ({
  wrong,
  right: edited(wrong, from, to),
});

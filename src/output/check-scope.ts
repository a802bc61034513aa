// What a check has covered besides the applications: testing modules and other environments.
import chalk from 'chalk';
import { count, limited, list } from '../model/index.js';
import type { OtherEnvironment } from '../model/index.js';
import type { CheckResult } from '../queries/check.js';
import { omissionLines, paragraphs, rows, wrap, type View } from './layout.js';

const LEFT_OUT_SHOWN = 5;

export function otherSubjects({ testingModules, specs = 0, environments }: CheckResult): string[] {
  return [
    ...(environments ? [count(environments.checked.length, 'other environment')] : []),
    ...(testingModules
      ? [`${count(testingModules.length, 'testing module')} in ${count(specs, 'spec')}`]
      : []),
  ];
}

/** Absent if all of them are sound. */
export function describeTestingModules({ testingModules = [] }: CheckResult): string | undefined {
  const parts = ['broken', 'unknown'].flatMap((outcome) => {
    const { length } = testingModules.filter((each) => each.outcome === outcome);
    return length > 0 ? `${length} ${length === 1 ? 'is' : 'are'} ${outcome}` : [];
  });
  return parts.length > 0 ? `Of the testing modules, ${list(parts)}.` : undefined;
}

export function renderEnvironments({ environments }: CheckResult, view: View): string[] {
  const { checked = [], leftOut = [] } = environments ?? {};
  const listed = (heading: string, all: OtherEnvironment[]): string[] => {
    if (all.length === 0) return [];
    const { shown, omitted } = limited(all, view, undefined, LEFT_OUT_SHOWN);
    const entries = shown.map(({ name, flags }) => ({
      prefix: '· ',
      text: name ?? flags.join(' '),
    }));
    return [...wrap(heading, view), ...rows(entries, view), ...omissionLines(omitted)];
  };
  return paragraphs([
    view.verbose ? listed('Other environments that were checked:', checked) : [],
    listed(`${chalk.yellow('Not checked')} (--max-environments raises the limit):`, leftOut),
  ]);
}

// Completes advice such as `--env DRIVER=…` with a value that is seen to bring the bean back.
import { distinctValues, type Report } from '../model/index.js';
import { why, type WhyAnswer } from '../queries/why.js';
import { flagOf, withSettings, type Setting } from './environments.js';
import { ignoreRefusal } from './fixing/trial.js';
import type { AnalyzeOptions } from './options.js';

/** Each try is a whole analysis. */
const MAX_TRIES = 4;

export async function withVariableValues(
  answer: WhyAnswer,
  report: Report,
  options: AnalyzeOptions,
  analyze: (options: AnalyzeOptions) => Promise<Report>,
): Promise<WhyAnswer> {
  const flags = new Set(answer.absent.flatMap((each) => each.flags));
  const openFlagOf = (setting: Setting): string => flagOf({ ...setting, value: '…' });
  const candidates = (report.switches ?? [])
    .filter(({ kind }) => kind === 'variable')
    .flatMap(({ kind, name, values }) => values.map((value) => ({ kind, name, value })))
    .filter((setting) => flags.has(openFlagOf(setting)));
  if (answer.status !== 'absent' || candidates.length === 0) return answer;

  const working = await findInTurn(distinctValues(candidates).slice(0, MAX_TRIES), async (each) => {
    const other = await analyze(withSettings(options, [each])).catch(ignoreRefusal);
    return other !== undefined && why(other, answer.name).status === 'exists';
  });
  if (!working) return answer;
  const absent = answer.absent.map((each) => {
    if (!each.flags.includes(openFlagOf(working))) return each;
    const edits = each.fixes.filter((fix) => !each.flags.includes(fix));
    return { ...each, flags: [flagOf(working)], fixes: [flagOf(working), ...edits] };
  });
  return { ...answer, absent };
}

async function findInTurn<T>(
  items: T[],
  test: (item: T) => Promise<boolean>,
): Promise<T | undefined> {
  for (const item of items) if (await test(item)) return item;
  return undefined;
}

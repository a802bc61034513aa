// Follows the absence of a bean down to something that the user can change.
import { frameworkOf } from '../frameworks/index.js';
import { groupBy, withoutPath } from '../model/index.js';
import type { AbsentBean, ConditionFact, Location, Report } from '../model/index.js';

/** A line of the tree of causes. Each is a cause of the nearest line above it that is less deep. */
export interface Cause {
  depth: number;
  /** What is so, such as `mailSender does not exist`. The first line has none: it is the question. */
  fact?: string;
  /** Why that is so, where the fact is an absence. */
  because?: string;
  location?: Location;
}

export interface Causes {
  causes: Cause[];
  /** What to change: flags for the command line, or an edit in words. */
  fixes: string[];
  /** Those of `fixes` that are flags. */
  flags: string[];
}

const absenceOf = ({ name, kind }: AbsentBean): string =>
  `${withoutPath(name)} ${kind === 'overridden' ? 'is overridden' : 'does not exist'}`;

export function whyNot(report: Report, subject: AbsentBean): Causes {
  const byName = groupBy(report.absentBeans, ({ name }) => name);
  const causes: Cause[] = [];
  const fixes = new Set<string>();
  const flags = new Set<string>();
  const expanded = new Set<AbsentBean>();
  // `isAlternative` marks a bean that would do as well as the one before, whose fix is enough.
  const stack: { item: AbsentBean | ConditionFact; depth: number; isAlternative: boolean }[] = [
    { item: subject, depth: 0, isAlternative: false },
  ];
  for (let top = stack.pop(); top; top = stack.pop()) {
    const { item, depth, isAlternative } = top;
    if (item.fix && !isAlternative) {
      fixes.add(item.fix);
      if (item.isFlag) flags.add(item.fix);
    }
    if ('message' in item) {
      causes.push({ depth, fact: item.message, location: item.location });
    } else if (expanded.has(item)) {
      causes.push({ depth, fact: `${absenceOf(item)}, as said above` });
    } else {
      expanded.add(item);
      causes.push({
        depth,
        fact: depth > 0 ? absenceOf(item) : undefined,
        because: becauseOf(report, item),
        location: item.location,
      });
      const below = factsOf(item).flatMap(
        (fact): (AbsentBean | ConditionFact)[] =>
          (fact.kind === 'bean-absent' && byName.get(fact.bean ?? '')) || [fact],
      );
      const firstBean = below.find((each) => !('message' in each));
      const entries = below.map((each) => ({
        item: each,
        depth: depth + 1,
        isAlternative: isAlternative || (!('message' in each) && each !== firstBean),
      }));
      stack.push(...entries.reverse());
    }
  }
  return { causes, fixes: [...fixes], flags: [...flags] };
}

function becauseOf(report: Report, { condition, leftOutWith, reason }: AbsentBean): string {
  if (!condition) return reason;
  const owner = leftOutWith ? `it is left out with ${leftOutWith}: ` : '';
  if (!frameworkOf(report).capabilities.conditionSteps)
    return `${owner}${condition.condition} leaves it out`;
  return `${owner}${condition.condition} did not match at step ${condition.step}`;
}

function factsOf({ condition }: AbsentBean): ConditionFact[] {
  if (!condition) return [];
  const { facts, evidence } = condition;
  return facts.length > 0 ? facts : [{ kind: 'property', message: evidence }];
}

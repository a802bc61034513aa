// Traces why a bean is absent, down to a cause that the user can change.
import { frameworkOf } from '../frameworks/index.js';
import { beanName, groupBy } from '../model/index.js';
import type { AbsentBean, ConditionFact, Location, Report } from '../model/index.js';

/** One line of the tree of causes. It explains the nearest earlier line with a smaller `depth`. */
export interface Cause {
  depth: number;
  /**
   * A statement such as `mailSender does not exist`. Absent on the first line, which is about the
   * bean that was queried.
   */
  fact?: string;
  /** If the line is about an absent bean: why that bean is absent. */
  because?: string;
  location?: Location;
}

export interface Causes {
  /** The tree of causes, in depth-first order. */
  causes: Cause[];
  /** Suggested changes. Each is either command-line flags or a description of a source edit. */
  fixes: string[];
  /** The entries of `fixes` that are command-line flags. */
  flags: string[];
}

const absenceOf = (bean: AbsentBean): string =>
  `${beanName(bean)} ${bean.kind === 'overridden' ? 'is overridden' : 'does not exist'}`;

export function whyNot(report: Report, subject: AbsentBean): Causes {
  const byName = groupBy(report.absentBeans, ({ name }) => name);
  const causes: Cause[] = [];
  const fixes = new Set<string>();
  const flags = new Set<string>();
  const expanded = new Set<AbsentBean>();
  // If several absent beans could satisfy a condition, fixing the first is enough. The others and
  // their causes are marked `isAlternative`, and their fixes are omitted.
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
      causes.push({ depth, fact: `${absenceOf(item)}, as explained above` });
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
  const owner = leftOutWith ? `it is left out along with ${leftOutWith}: ` : '';
  if (!frameworkOf(report).capabilities.conditionSteps) {
    return `${owner}${condition.condition} leaves it out`;
  }
  return `${owner}${condition.condition} did not match at step ${condition.step}`;
}

function factsOf({ condition }: AbsentBean): ConditionFact[] {
  if (!condition) return [];
  const { facts, evidence } = condition;
  return facts.length > 0 ? facts : [{ kind: 'property', message: evidence }];
}

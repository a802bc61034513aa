import type { Advice } from './advice.js';
import type { ConditionOutcome } from './condition.js';
import type { Report } from './report.js';

/**
 * Adds the fields that queries need but that a report from the first release lacks, by parsing them
 * from that report's text fields. The content of a current report is unchanged.
 */
export function upgradeReport(report: Report): Report {
  return {
    ...report,
    conditions: report.conditions.map(upgradeCondition),
    absentBeans: report.absentBeans.map((bean) => ({
      ...upgradeAdvice(bean),
      condition: bean.condition && upgradeCondition(bean.condition),
    })),
  };
}

function upgradeCondition(condition: ConditionOutcome): ConditionOutcome {
  // Only a condition with a phase can be on a method. Its target is then `Class#method`.
  const method = condition.phase && /#(.*)/s.exec(condition.target)?.[1];
  return { method, ...condition, facts: condition.facts.map(upgradeAdvice) };
}

const upgradeAdvice = <T extends Advice>(advice: T): T =>
  advice.fix?.startsWith('--') ? { ...advice, isFlag: true } : advice;

import type { Report } from './report.js';
import type { Step } from './step.js';

export const stepAt = (report: Report, index: number): Step | undefined => report.steps[index - 1];

/** A step and all its descendants, which directly follow it in `report.steps`. */
export function stepsWithin(report: Report, index: number): Step[] {
  let end = index;
  while ((report.steps[end]?.parent ?? 0) >= index) end += 1;
  return report.steps.slice(index - 1, end);
}

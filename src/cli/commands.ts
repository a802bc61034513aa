import { analyzeApplications } from '../applications.js';
import { renderExplain } from '../output/explain/index.js';
import { renderWhyLifecycle } from '../output/lifecycle.js';
import { renderCheck } from '../output/problems.js';
import { renderWhy } from '../output/why.js';
import { check as checkReports } from '../queries/check.js';
import { why as whyBean } from '../queries/why.js';
import { EXIT } from './exit-codes.js';
import { applicationOptions, type CommandOptions } from './options.js';
import { print } from './print.js';

export function explain(path: string, options: CommandOptions): number {
  const { root, reports } = analyzeApplications(path, applicationOptions(options), 'explain');
  const { phase = [] } = options;
  print(reports[0], (report, view) => renderExplain(report, phase, view), { ...options, root });
  return EXIT.ok;
}

export function why(name: string, path: string, options: CommandOptions): number {
  const { root, reports } = analyzeApplications(path, applicationOptions(options), 'explain');
  const answer = whyBean(reports[0], name);
  print(answer, options.lifecycle ? renderWhyLifecycle : renderWhy, { ...options, root });
  return answer.status === 'not-found' ? EXIT.negative : EXIT.ok;
}

export function check(path: string, options: CommandOptions): number {
  const { root, reports } = analyzeApplications(path, applicationOptions(options), 'check');
  const result = checkReports(reports);
  print(result, renderCheck, { ...options, root });
  return result.counts.error > 0 ? EXIT.negative : EXIT.ok;
}

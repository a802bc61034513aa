import { isLibraryFile, nearNames, type Problem, type Report } from '../model/index.js';
import { duplicateProvider } from './nest/rules/duplicate-provider.js';
import { fileCycle } from './nest/rules/file-cycle.js';
import { fragileForwardRef } from './nest/rules/fragile-forward-ref.js';
import { missingDecorator } from './nest/rules/missing-decorator.js';
import { moduleCycle } from './nest/rules/module-cycle.js';
import { needlessForwardRef } from './nest/rules/needless-forward-ref.js';
import type { Rule } from './shared/rule.js';
import { earlyBean } from './spring/rules/early-bean.js';
import { earlyCondition } from './spring/rules/early-condition.js';
import { ineffectiveOrdering } from './spring/rules/ineffective-ordering.js';
import { latePropertySource } from './spring/rules/late-property-source.js';
import { liteModeCall } from './spring/rules/lite-mode-call.js';
import { nonStaticPostProcessor } from './spring/rules/non-static-post-processor.js';
import { scanOrderCondition } from './spring/rules/scan-order-condition.js';
import { scannedAutoConfiguration } from './spring/rules/scanned-auto-configuration.js';
import { unscannedComponent } from './spring/rules/unscanned-component.js';
import { NEST_FAILURES } from './nest/rules/start-up.js';
import { SHARED_FAILURES } from './shared/rules.js';
import { SPRING_FAILURES } from './spring/rules/start-up.js';

export type { Example, Rule } from './shared/rule.js';

export const RULES: Rule[] = [
  ...SHARED_FAILURES,
  ...SPRING_FAILURES,
  earlyBean,
  earlyCondition,
  ineffectiveOrdering,
  latePropertySource,
  liteModeCall,
  nonStaticPostProcessor,
  scanOrderCondition,
  scannedAutoConfiguration,
  unscannedComponent,
  ...NEST_FAILURES,
  fragileForwardRef,
  missingDecorator,
  duplicateProvider,
  fileCycle,
  moduleCycle,
  needlessForwardRef,
];

export const findRule = (code: string): Rule | undefined =>
  RULES.find((rule) => rule.code === code);

/** The next step for a code that no rule has. */
export function helpForCode(code: string): string {
  const [near] = nearNames(
    code,
    RULES.map((rule) => rule.code),
  );
  return near ? `Did you mean ${near}?` : '"beans rules" lists the codes.';
}

/** What starts and is wrong all the same. What only a library's author can mend is left out. */
export function findProblems(report: Report): Problem[] {
  return RULES.filter(({ framework }) => framework === report.framework).flatMap(
    ({ code, severity, find }) => {
      const own = (find?.(report) ?? []).filter(
        ({ location }) => location && !isLibraryFile(location.file),
      );
      // A condition on a class is asked more than once, and a module can have several instances.
      const distinct = new Map(
        own.map((finding) => [
          JSON.stringify([finding.message, finding.location, finding.ring]),
          finding,
        ]),
      );
      return [...distinct.values()].map((finding) => ({ code, severity, ...finding }));
    },
  );
}

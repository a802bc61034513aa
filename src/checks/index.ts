import { isLibraryFile, nearNames, type Problem, type Report } from '../model/index.js';
import { duplicateProvider } from './nest/duplicate-provider.js';
import { fileCycle } from './nest/file-cycle.js';
import { fragileForwardRef } from './nest/fragile-forward-ref.js';
import { missingDecorator } from './nest/missing-decorator.js';
import { moduleCycle } from './nest/module-cycle.js';
import { needlessForwardRef } from './nest/needless-forward-ref.js';
import type { Rule } from './rule.js';
import { earlyBean } from './spring/early-bean.js';
import { earlyCondition } from './spring/early-condition.js';
import { ineffectiveOrdering } from './spring/ineffective-ordering.js';
import { latePropertySource } from './spring/late-property-source.js';
import { liteModeCall } from './spring/lite-mode-call.js';
import { nonStaticPostProcessor } from './spring/non-static-post-processor.js';
import { scanOrderCondition } from './spring/scan-order-condition.js';
import { scannedAutoConfiguration } from './spring/scanned-auto-configuration.js';
import { unscannedComponent } from './spring/unscanned-component.js';
import { NEST_FAILURES } from './start-up/nest.js';
import { SHARED_FAILURES } from './start-up/shared.js';
import { SPRING_FAILURES } from './start-up/spring.js';

export type { Example, Rule } from './rule.js';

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

import type { Rule } from '../../shared/rule.js';
import { earlyBean } from './early-bean.js';
import { earlyCondition } from './early-condition.js';
import { ineffectiveOrdering } from './ineffective-ordering.js';
import { latePropertySource } from './late-property-source.js';
import { liteModeCall } from './lite-mode-call.js';
import { nonStaticPostProcessor } from './non-static-post-processor.js';
import { scanOrderCondition } from './scan-order-condition.js';
import { scannedAutoConfiguration } from './scanned-auto-configuration.js';
import { SPRING_FAILURES } from './start-up.js';
import { unscannedComponent } from './unscanned-component.js';

export const RULES: Rule[] = [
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
];

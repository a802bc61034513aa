import type { Rule } from '../../shared/rule.js';
import { duplicateProvider } from './duplicate-provider.js';
import { fragileForwardRef } from './fragile-forward-ref.js';
import { missingDecorator } from './missing-decorator.js';
import { moduleCycle } from './module-cycle.js';
import { needlessForwardRef } from './needless-forward-ref.js';
import { NEST_FAILURES } from './start-up.js';

export const RULES: Rule[] = [
  ...NEST_FAILURES,
  fragileForwardRef,
  missingDecorator,
  duplicateProvider,
  moduleCycle,
  needlessForwardRef,
];

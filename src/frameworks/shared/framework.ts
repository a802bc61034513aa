import type { Report } from '../../model/index.js';
import type { Engine } from './engine.js';
import type { Rule } from './rule.js';

/** All that the rest of beanscope knows about one container. Loading it does not load the compiler. */
export interface Framework {
  name: Report['framework'];
  /** As it is called in a sentence, such as "NestJS". */
  title: string;
  /** For a framework that `beans run` does not start: how its applications are started. */
  howToStart?: string;
  loadEngine(): Promise<Engine>;
  rules: Rule[];
}

import type { Framework } from '../shared/framework.js';
import { RULES } from './rules/index.js';

export const spring: Framework = {
  name: 'spring',
  title: "Spring's vocabulary",
  loadEngine: async () => (await import('./engine.js')).engine,
  rules: RULES,
};

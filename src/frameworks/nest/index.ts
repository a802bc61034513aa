import type { Framework } from '../shared/framework.js';
import { RULES } from './rules/index.js';

export const nest: Framework = {
  name: 'nest',
  title: 'NestJS',
  howToStart: 'Start it with "nest start".',
  loadEngine: async () => (await import('./engine.js')).engine,
  rules: RULES,
};

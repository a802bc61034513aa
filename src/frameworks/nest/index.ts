import type { Framework } from '../shared/framework.js';
import { MODULE_SECTIONS } from '../shared/views/modules.js';
import { RULES } from './rules/index.js';
import { describeStep } from './views/steps.js';

export const nest: Framework = {
  name: 'nest',
  title: 'NestJS',
  startCommand: 'nest start',
  capabilities: {
    profiles: false,
    properties: false,
    modules: true,
    requestScope: true,
    conditionSteps: false,
  },
  loadEngine: async () => (await import('./engine.js')).engine,
  rules: RULES,
  sections: MODULE_SECTIONS,
  describeStep,

  // A bean's conditions are the branches that put its provider or its module into a module's list.
  conditionsOf: ({ name, type, module }, { conditions }) =>
    conditions.filter(
      ({ target, outcome }) => outcome !== 'no-match' && [name, type, module].includes(target),
    ),
};

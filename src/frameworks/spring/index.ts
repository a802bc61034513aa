import type { Framework } from '../shared/framework.js';
import { RULES } from './rules/index.js';
import { lifecycleOf } from './views/lifecycle.js';
import { SECTIONS } from './views/sections.js';
import { describeStep } from './views/steps.js';

export const spring: Framework = {
  name: 'spring',
  title: "Spring's vocabulary",
  capabilities: {
    profiles: true,
    properties: true,
    modules: false,
    requestScope: false,
    conditionSteps: true,
  },
  loadEngine: async () => (await import('./engine.js')).engine,
  rules: RULES,
  sections: SECTIONS,
  describeStep,
  lifecycleOf,

  // A bean's conditions are those on its class and those on its own `@Bean` method.
  conditionsOf({ className = '', beanMethod, origin }, { conditions }, classes) {
    const declaring = classes.get(className) ?? (beanMethod && classes.get(origin.from ?? ''));
    return (declaring?.conditions ?? [])
      .flatMap((position) => conditions[position] ?? [])
      .filter(({ method }) => method === undefined || method === beanMethod?.name);
  },
};

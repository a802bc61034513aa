// What happens at each step of NestJS's start-up, and why.
import { count, list } from '../../../model/index.js';
import { describeWith, effectsOf, needsOf } from '../../shared/views/steps.js';

export const describeStep = describeWith({
  modules: (_, { classes }) =>
    `NestJS follows the imports from the root, depth first, and finds ${count(classes.size, 'module')}.`,
  module: ({ subject = '' }, { classes }) => {
    const { simpleName, call, importChains = [], imports = [] } = classes.get(subject) ?? {};
    const importer = classes.get(importChains[0]?.from ?? '')?.simpleName;
    return `${call ?? simpleName} is ${importer ? `imported by ${importer}` : 'the root module'}. It imports ${list([...new Set(imports)]) || 'nothing'}.`;
  },
  providers: 'NestJS reads the providers, controllers and exports of every module it found.',
  'module-providers': (step, trace) =>
    `NestJS reads the module's metadata. ${effectsOf(step, trace)}`,
  globals: 'Each global module becomes an import of every other module.',
  global: ({ subject = '' }, { classes }) =>
    `${classes.get(subject)?.simpleName} is global, so every module sees what it exports.`,
  resolution:
    "Each token is looked up in its consumer's module, then in the exports of that module's imports, then in the global modules.",
  'module-resolution':
    "The dependencies of this module's providers and controllers are looked up, then those of its guards, pipes and middleware.",
  resolve: ({ subject = '' }, { beans }) => {
    const bean = beans.get(subject);
    const module = bean?.moduleCall ?? bean?.module;
    return `The dependencies of ${bean?.name} are looked up from ${module}. ${needsOf(bean)}`;
  },
  definition: ({ subject = '' }, { beans }) => {
    const { name, module, origin } = beans.get(subject) ?? {};
    const listName = origin?.kind === 'controller' ? 'controllers' : 'providers';
    return `${name} is registered because it is in the ${listName} of ${module}.`;
  },
});

import { binderFramework } from '../binders/framework.js';
import { RULES } from './rules.js';

export const inversify = binderFramework({
  name: 'inversify',
  title: 'InversifyJS',
  loadEngine: async () => (await import('./engine.js')).engine,
  rules: RULES,
  lookUp:
    'The bindings come from the container that is asked, or else its nearest parent that has any. Their constraints must leave exactly one, unless all are wanted.',
});

import { binderFramework } from '../binders/framework.js';

export const tsyringe = binderFramework({
  name: 'tsyringe',
  title: 'tsyringe',
  loadEngine: async () => (await import('./engine.js')).engine,
  rules: [],
  lookUp:
    'The last registration of the token wins, in the container that is asked or else its nearest parent. A class needs no registration.',
});

import { engineFor } from '../binders/engine.js';
import { Inversify } from './dialect.js';

export const engine = engineFor({
  framework: 'inversify',
  packageName: 'inversify',
  words: { noun: 'binding', verb: 'bind', participle: 'bound' },
  expects: "InversifyJS's new Container()",
  creation: /\bContainer\b/,
  isGlobal: false,
  bindingMethods: ['bind', 'rebind'],
  lookUpMethods: ['get', 'getAsync'],
  preference: 'having no constraint',
  cycleHelp:
    'Inject a factory for one of them, or move what they share to a third class. LazyServiceIdentifier does not help.',
  deferral: {
    changes: () => [],
    help: ({ name, failure }) =>
      failure ? undefined : `Write @inject(new LazyServiceIdentifier(() => ${name}))`,
  },
  example: (token, isClass) => `container.bind(${token}).${isClass ? 'toSelf()' : 'to(…)'}`,
  createDialect: (runtime, version) => new Inversify(runtime, version),
});

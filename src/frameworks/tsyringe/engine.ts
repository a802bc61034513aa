import { engineFor } from '../binders/engine.js';
import { Tsyringe } from './dialect.js';

export const engine = engineFor({
  framework: 'tsyringe',
  packageName: 'tsyringe',
  words: { noun: 'registration', verb: 'register', participle: 'registered' },
  expects: "a file that uses tsyringe's container",
  creation: /\bcontainer\b|\bregistry\b/,
  isGlobal: true,
  bindingMethods: ['register', 'registerSingleton', 'registerInstance', 'registerType'],
  lookUpMethods: ['resolve'],
  preference: 'being registered last',
  cycleHelp:
    'Inject one of them with delay(() => Class), or move what they share to a third class.',
  deferral: {
    changes: () => [],
    help: ({ name, failure }) => (failure ? undefined : `Write @inject(delay(() => ${name}))`),
  },
  example: (token, isClass) =>
    isClass
      ? `container.registerSingleton(${token})`
      : `container.register(${token}, { useClass: … })`,
  createDialect: (runtime, version) => new Tsyringe(runtime, version),
});

// The sections of `explain` for a container whose beans belong to modules.
import { groupBy, libraryOf, limited, linesBlock, remark, strong } from '../../../model/index.js';
import type { ConfigurationClass, Line, Verbosity } from '../../../model/index.js';
import type { Section } from '../framework.js';
import { conditions } from './conditions.js';
import { importTreeSection, labelOf, repeated } from './import-tree.js';
import type { ImportNode } from './import-tree.js';
import { propertiesRead } from './properties.js';
import { BEANS_SHOWN, beanWithDependencies, wiringSection } from './wiring.js';

const MODULE_FORMATS = { commonjs: 'CommonJS', esm: 'ES modules' };

const build: Section = {
  name: 'build',
  heading: 'Build',
  empty: 'The report does not name a compiler.',
  blocks({ compiler, assumptions = [] }, { verbose }) {
    if (!compiler) return [];
    const { name, modules, decoratorMetadata, reason, unknown } = compiler;
    const metadata = `${decoratorMetadata ? 'with' : 'without'} decorator metadata`;
    const packages = assumptions.map(({ subject }) => subject).sort();
    const sentences = [
      `Read as ${name} emits it (${MODULE_FORMATS[modules]}, ${metadata}), because ${reason}.`,
      unknown && `That is a guess: ${unknown.message}. Set "compiler" in beans.config.json.`,
      verbose && packages.length > 0 && `Run only as far as they are used: ${packages.join(', ')}.`,
    ];
    return [linesBlock(sentences.flatMap((text) => (text ? [{ text }] : [])))];
  },
};

const environment: Section = {
  name: 'environment',
  heading: 'Environment',
  empty: 'No variable affects the graph.',
  blocks: (report, verbosity) =>
    propertiesRead('Variables that affect the graph:', report, verbosity),
};

const importTree = importTreeSection((modules, verbosity) => {
  const nodes = new Map(modules.map((module) => [module.id, nodeOf(module, verbosity)]));
  const roots: ImportNode[] = [];
  for (const module of modules) {
    const chains = verbosity.verbose ? module.importChains : module.importChains.slice(0, 1);
    for (const [index, { from = '' }] of chains.entries()) {
      const siblings = nodes.get(from)?.children ?? roots;
      siblings.push(index === 0 ? (nodes.get(module.id) as ImportNode) : repeated(module));
    }
  }
  return roots;
});

/** Paths are shown only with `--verbose`: they are long, and mostly follow from a module's name. */
function nodeOf(module: ConfigurationClass, { verbose }: Verbosity): ImportNode {
  if (verbose) return { text: labelOf(module), location: module.location, children: [] };
  const library = libraryOf(module.location?.file);
  return { text: [labelOf(module), library ? remark(library) : ''], children: [] };
}

const wiring = wiringSection((beans, _, verbosity) => {
  // Bindings are in the order in which they were made, which may switch between modules.
  const byModule = [...groupBy(beans, ({ origin }) => origin.from).values()].flat();
  const { shown, omitted } = limited(byModule, verbosity, ({ library }) => !library, BEANS_SHOWN);
  const namesakes = [...groupBy(beans, ({ name, origin }) => `${name} ${origin.from}`).values()];
  const types = new Map(
    namesakes.flatMap((same) => (same.length > 1 ? same : [])).map(({ id, type }) => [id, type]),
  );
  const lines = shown.flatMap((bean, index): Line[] => {
    const line = { indent: 1, text: beanWithDependencies(bean, verbosity, types), hangs: true };
    const startsModule = bean.origin.from !== shown[index - 1]?.origin.from;
    return startsModule ? [{ text: strong(bean.moduleCall ?? bean.module ?? '') }, line] : [line];
  });
  return { shown, blocks: [linesBlock([...lines, { omitted }])] };
});

export const MODULE_SECTIONS: Section[] = [build, environment, importTree, conditions, wiring];

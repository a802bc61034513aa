// What happens at a step of start-up and why, in words.
import { count, list, withoutPath } from '../model/index.js';
import type {
  Bean,
  OriginKind,
  PostProcessorCall,
  RegistryEffect,
  Step,
  StepKind,
} from '../model/index.js';
import type { Timeline } from '../queries/timeline.js';

type Narrator = string | ((step: Step, timeline: Timeline) => string);

const NARRATORS: Record<StepKind, Narrator> = {
  environment:
    'The property sources are read first, since they decide the profiles and many conditions.',
  'property-source': ({ index }, { report }) => {
    const { propertySources: all } = report.environment;
    const rank = all.findIndex(({ step }) => step === index);
    return `Its properties count from here on. In the end it ranks ${rank + 1} of ${all.length}, and the first that has a key wins.`;
  },
  profiles: (_, { report: { environment } }) =>
    environment.activeProfiles.length > 0
      ? `Conditions now see ${list(environment.activeProfiles)} as active.`
      : 'No profile is active, so the default one applies.',
  initializer: (step, timeline) =>
    `An initializer from spring.factories runs before anything is parsed. ${effectsOf(step, timeline)}`,
  iteration: narrateIteration,
  'post-processor': narrateProcessor,
  'factory-post-processors':
    'The loop is over. Each registry post-processor now gets the factory, and then the plain factory post-processors do. One that is registered from here on is never called.',
  round: ({ round = 1 }) =>
    round === 1
      ? 'The definitions that are configuration classes are parsed.'
      : 'The last round has registered further configuration classes, so they are parsed in another.',
  parse: narrateParse,
  condition: ({ index }, { conditionsAt }) => {
    const { phase, outcome } = conditionsAt.get(index)?.[0] ?? {};
    const moment =
      phase === 'PARSE_CONFIGURATION'
        ? 'before its class is parsed'
        : 'against the registry as it stands now';
    const results = {
      match: 'It matches.',
      'no-match': 'It does not match.',
      unknown: 'It cannot be worked out, so what it guards is only possible.',
    };
    return `A condition is asked ${moment}. ${results[outcome ?? 'unknown']}`;
  },
  scan: ({ index }, { report }) => {
    const {
      declaredBy,
      folder,
      classes = [],
    } = report.scans.find(({ step }) => step === index) ?? {};
    const taken = classes.filter(({ accepted }) => accepted).length;
    return `${declaredBy} scans ${folder}, and takes ${taken} of ${count(classes.length, 'class', 'classes')}. They are registered at once, unlike what is imported.`;
  },
  selector: ({ subject = '' }) =>
    `${withoutPath(subject)} imports a selector, so the classes that it returns are imported in its place.`,
  'auto-configuration': (_, { report: { autoConfiguration } }) =>
    autoConfiguration.disabled
      ? `Auto-configuration is off, because ${autoConfiguration.disabled}.`
      : `All else is parsed, so the ${count(autoConfiguration.candidates.length, 'listed auto-configuration')} come now, and can back off for the application's beans.`,
  exclusion: 'This auto-configuration is dropped before it is parsed.',
  load: (step, timeline) =>
    `Parsing has registered only what scans found. Imported classes, @Bean methods, XML and registrars follow now, class by class. ${effectsOf(step, timeline)}`,
  xml: (step, timeline) => `An @ImportResource names this file. ${effectsOf(step, timeline)}`,
  registrar: (step, timeline) =>
    `${withoutPath(step.subject ?? '')} imports this registrar, which runs after that class's @Bean methods. ${effectsOf(step, timeline)}`,
  definition: narrateDefinition,
  singleton: 'An object is put in as it is. It has no definition and no life cycle.',
  'bean-post-processors':
    'The definitions are final. The post-processors of beans are made first, so that they see all others.',
  singletons:
    'Each singleton that is not lazy is made, in the order of registration, after what it needs.',
  runners: 'All singletons are there, so each CommandLineRunner is called.',
  'first-use':
    'Start-up is over. These lazy and prototype beans are wired only to show what their first use would do.',
  create: (step, timeline) => {
    const parent = step.parent === undefined ? undefined : timeline.at(step.parent);
    const cause =
      parent?.kind === 'create'
        ? `because ${withoutPath(parent.subject ?? '')} needs it`
        : 'in its turn';
    return `${withoutPath(step.subject ?? '')} is made ${cause}. ${needsOf(timeline.beans.get(step.subject ?? ''))}`;
  },
  modules: (_, { classes }) =>
    `NestJS follows the imports from the root, depth first, and finds ${count(classes.size, 'module')}.`,
  module: ({ subject = '' }, { classes }) => {
    const { simpleName, importChains = [], imports = [] } = classes.get(subject) ?? {};
    const importer = classes.get(importChains[0]?.from ?? '')?.simpleName;
    return `${simpleName} is ${importer ? `imported by ${importer}` : 'the root module'}. It imports ${list([...new Set(imports)]) || 'nothing'}.`;
  },
  providers: 'With all modules known, the providers, controllers and exports of each are read.',
  'module-providers': (step, timeline) =>
    `The module's lists are read. ${effectsOf(step, timeline)}`,
  globals: 'Each global module becomes an import of every other.',
  global: ({ subject = '' }, { classes }) =>
    `${classes.get(subject)?.simpleName} is global, so every module sees what it exports.`,
  resolution:
    "Each token is looked up in its consumer's module, then in the exports of that module's imports, then in the global modules.",
  'module-resolution':
    "The needs of this module's providers and controllers are looked up, then those of its guards, pipes and middleware.",
  resolve: ({ subject = '' }, { beans }) =>
    `The tokens of ${beans.get(subject)?.name} are looked up from ${beans.get(subject)?.module}. ${needsOf(beans.get(subject))}`,
};

export function narrate(step: Step, timeline: Timeline): string {
  const narrator = NARRATORS[step.kind];
  return typeof narrator === 'string' ? narrator : narrator(step, timeline);
}

const GROUP_DESCRIPTIONS = {
  initializer: 'that initializers have added',
  PriorityOrdered: 'that are PriorityOrdered',
  Ordered: 'that are Ordered and have not run',
  unordered: 'that have not run yet',
};

const ranked = ({ type, order }: PostProcessorCall): string =>
  order === undefined ? type : `${type} (order ${order})`;

function narrateIteration(step: Step, timeline: Timeline): string {
  const { iteration } = step;
  const { report } = timeline;
  const { group = 'unordered' } = report.iterations.find(({ index }) => index === iteration) ?? {};
  const callsIn = (index = 0): PostProcessorCall[] =>
    report.postProcessors.filter((call) => call.iteration === index);
  const found = callsIn(iteration).map(ranked);
  const finding =
    found.length > 1 ? `runs, in this order, ${list(found)}` : `finds ${found[0] ?? 'none'}`;
  const effects = found.length > 0 ? ` ${effectsOf(step, timeline)}` : '';
  const opening = `This pass looks for registry post-processors ${GROUP_DESCRIPTIONS[group]}, and ${finding}.${effects}`;
  if (group !== 'unordered') return `${opening} The next pass follows in any case.`;
  if (found.length === 0) return `${opening} So the loop ends.`;
  if (iteration === report.iterations.length) {
    return `${opening} The loop is cut off here, since it may never end.`;
  }
  const next = callsIn((iteration ?? 0) + 1).map(({ type }) => type);
  const outlook = next.length > 0 ? `, which finds ${list(next)}` : '';
  return `${opening} What ran may have registered more, so there is another pass${outlook}.`;
}

function narrateProcessor(step: Step, timeline: Timeline): string {
  const { postProcessors, beans } = timeline.report;
  const call = postProcessors.find((each) => each.step === step.index);
  if (!call) return effectsOf(step, timeline);
  const peers = postProcessors.filter(({ iteration }) => iteration === call.iteration);
  const turn =
    peers.length > 1
      ? `runs as number ${peers.indexOf(call) + 1} of ${peers.length}`
      : 'runs alone';
  if (call.infrastructure && call.callback === 'registry') {
    return `Spring's own ${call.type} ${turn}, and parses the configuration. ${effectsOf(step, timeline)}`;
  }
  const bean = beans.find(({ type, processes }) => processes && type === call.type);
  const origin = bean
    ? ` It is there since step ${bean.step}, ${ORIGINS[bean.origin.kind](bean)}.`
    : '';
  return `${ranked(call)} ${turn}.${origin} ${effectsOf(step, timeline)}`;
}

function narrateParse({ index, subject = '' }: Step, { classes }: Timeline): string {
  const { simpleName, mode, step: first, skipped } = classes.get(subject) ?? {};
  if (first !== index) return `${simpleName} is met again. It was first parsed at step ${first}.`;
  const kind = mode ? `a configuration class in ${mode} mode` : 'a plain class that is imported';
  const outcome = skipped
    ? 'A condition skips it.'
    : 'Its nested classes, property sources, scans, imports and @Bean methods are read, in that order.';
  return `${simpleName} is ${kind}. ${mode || skipped ? outcome : ''}`.trim();
}

const lastLabel = ({ origin }: Bean, back: number): string => origin.links.at(-back)?.label ?? '';
const ownerOf = ({ origin }: Bean): string => withoutPath(origin.from ?? '');

const ORIGINS: Record<OriginKind, (bean: Bean) => string> = {
  application: () => "because it is the application's class",
  scan: () => 'because a scan has found it',
  import: (bean) => `because ${ownerOf(bean)} imports it`,
  'auto-configuration': () => 'because it is a listed auto-configuration',
  'bean-method': (bean) => `for a @Bean method of ${ownerOf(bean)}`,
  xml: () => 'for a <bean> in XML',
  registrar: (bean) => `by ${lastLabel(bean, 2)}`,
  'post-processor': (bean) => `by ${lastLabel(bean, 2)}`,
  initializer: (bean) => `by ${lastLabel(bean, 2)}`,
  provider: ({ module }) => `because it is in the providers of ${module}`,
  controller: ({ module }) => `because it is in the controllers of ${module}`,
};

function narrateDefinition({ index, effects: [effect], parent }: Step, timeline: Timeline): string {
  const bean = timeline.beans.get(effect?.bean ?? '');
  const name = withoutPath(bean?.name ?? effect?.bean ?? '');
  const actor = parent === undefined ? '' : timeline.at(parent).message.replace(/^run /, '');
  if (effect?.change === 'changed') {
    return `${actor} calls ${effect.detail} on the definition of ${name}.`;
  }
  if (effect?.change === 'removed') return `The definition of ${name} is removed.`;
  const verb =
    effect?.change === 'replaced'
      ? 'is registered again, over the earlier definition,'
      : 'is registered';
  return bean?.step === index
    ? `${name} ${verb} ${ORIGINS[bean.origin.kind](bean)}.`
    : `${name} ${verb} for now. A later step removes or overrides it.`;
}

const VERBS: Record<RegistryEffect['change'], string> = {
  added: 'adds',
  replaced: 'overrides',
  changed: 'changes',
  removed: 'removes',
};

function effectsOf({ index }: Step, timeline: Timeline): string {
  const effects = timeline.effectsIn(index, timeline.endOf(index));
  const parts = Object.entries(VERBS).flatMap(([change, verb]) => {
    const ids = [
      ...new Set(effects.filter((each) => each.change === change).map(({ bean }) => bean)),
    ];
    return ids.length > 0
      ? [`${verb} ${list(ids.map((id) => withoutPath(timeline.beans.get(id)?.name ?? id)))}`]
      : [];
  });
  return parts.length > 0 ? `It ${parts.join('; ')}.` : 'It changes no definition.';
}

function needsOf(bean: Bean | undefined): string {
  const needs =
    bean?.dependencies.map(
      ({ name, module }) =>
        withoutPath(name) + (module && module !== bean.module ? ` from ${module}` : ''),
    ) ?? [];
  return needs.length > 0 ? `It gets ${list([...new Set(needs)])}.` : 'It gets no other bean.';
}

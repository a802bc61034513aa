// Explains each step of Spring's start-up to the user.
import { count, list, withoutPath } from '../../../model/index.js';
import type { Bean, OriginKind, PostProcessorCall, Step } from '../../../model/index.js';
import type { TraceIndex } from '../../shared/framework.js';
import { describeWith, effectsOf, needsOf } from '../../shared/views/steps.js';

export const describeStep = describeWith({
  environment:
    'The property sources are read first, because they determine the profiles and many conditions.',
  'property-source': ({ index }, { report }) => {
    const { propertySources: all } = report.environment;
    const rank = all.findIndex(({ step }) => step === index);
    return `Its properties apply from this step. Its final precedence is ${rank + 1} of ${all.length}, and the first source that has a key wins.`;
  },
  profiles: (_, { report: { environment } }) =>
    environment.activeProfiles.length > 0
      ? `Conditions now see ${list(environment.activeProfiles)} as active.`
      : 'No profile is active, so the default one applies.',
  'environment-post-processor':
    'An environment post-processor from spring.factories may add property sources and profiles.',
  initializer: (step, trace) =>
    `An initializer from spring.factories runs before anything is parsed. ${effectsOf(step, trace)}`,
  iteration: describeIteration,
  'post-processor': describeProcessor,
  'factory-post-processors':
    'The loop has ended. postProcessBeanFactory() is called on each registry post-processor, then on the plain factory post-processors. One that a plain post-processor bean registers is never called.',
  round: ({ round = 1 }) =>
    round === 1
      ? 'The registered configuration classes are parsed.'
      : 'The previous round registered more configuration classes, so this round parses them.',
  parse: describeParse,
  condition: ({ index }, { conditionsAt }) => {
    const { phase, outcome } = conditionsAt.get(index)?.[0] ?? {};
    const moment =
      phase === 'PARSE_CONFIGURATION'
        ? 'before its class is parsed'
        : 'against the definitions registered so far';
    const results = {
      match: 'It matches.',
      'no-match': 'It does not match.',
      unknown: 'Its result is unknown, so what it guards is uncertain.',
    };
    return `A condition is evaluated ${moment}. ${results[outcome ?? 'unknown']}`;
  },
  scan: ({ index }, { report }) => {
    const {
      declaredBy,
      folder,
      classes = [],
    } = report.scans.find(({ step }) => step === index) ?? {};
    const taken = classes.filter(({ accepted }) => accepted).length;
    return `${declaredBy} scans ${folder} and accepts ${taken} of ${count(classes.length, 'class', 'classes')}. Unlike imported classes, they are registered immediately.`;
  },
  selector: ({ subject = '' }) =>
    `${withoutPath(subject)} imports a selector, so the classes that it returns are imported in its place.`,
  'auto-configuration': (_, { report: { autoConfiguration } }) =>
    autoConfiguration.disabled
      ? `Auto-configuration is off, because ${autoConfiguration.disabled}.`
      : `Parsing ends with the ${count(autoConfiguration.candidates.length, 'listed auto-configuration')}, which can therefore back off in favour of the application's beans.`,
  exclusion: 'This auto-configuration is dropped before it is parsed.',
  load: (step, trace) =>
    `Parsing registered only scanned classes. Imported classes, @Bean methods, XML and registrars are processed next, class by class. ${effectsOf(step, trace)}`,
  xml: (step, trace) => `An @ImportResource names this file. ${effectsOf(step, trace)}`,
  registrar: (step, trace) =>
    `${withoutPath(step.subject ?? '')} imports this registrar, which runs after that class's @Bean methods. ${effectsOf(step, trace)}`,
  definition: describeDefinition,
  singleton:
    'An existing object is registered as a singleton. It has no definition and no life cycle.',
  'bean-post-processors':
    'The definitions are final. Bean post-processors are created first, so that they can process all other beans.',
  singletons: 'Non-lazy singletons are created in registration order, each after its dependencies.',
  runners:
    'All non-lazy singletons exist. Each SmartLifecycle is started, from the lowest phase, and then the runners are called.',
  start: ({ subject = '' }) =>
    `${withoutPath(subject)} is started, after the life cycles that it depends on.`,
  event: 'The listeners of this event are called in order, each after the one before has finished.',
  listener: 'The listener is called. What a listener method returns is published in turn.',
  'first-use':
    'Start-up has finished. These lazy and prototype beans are wired only to show what their first use would do.',
  create: (step, trace) => {
    const parent = step.parent === undefined ? undefined : trace.at(step.parent);
    const cause =
      parent?.kind === 'create'
        ? `because ${withoutPath(parent.subject ?? '')} needs it`
        : 'when the container reaches it';
    return `${withoutPath(step.subject ?? '')} is created ${cause}. ${needsOf(trace.beans.get(step.subject ?? ''))}`;
  },
});

const GROUP_DESCRIPTIONS = {
  initializer: 'that initializers have added',
  PriorityOrdered: 'that are PriorityOrdered',
  Ordered: 'that are Ordered and have not run',
  unordered: 'that have not run yet',
};

const ranked = ({ type, order }: PostProcessorCall): string =>
  order === undefined ? type : `${type} (order ${order})`;

function describeIteration(step: Step, trace: TraceIndex): string {
  const { iteration } = step;
  const { report } = trace;
  const { group = 'unordered' } = report.iterations.find(({ index }) => index === iteration) ?? {};
  const callsIn = (index = 0): PostProcessorCall[] =>
    report.postProcessors.filter((call) => call.iteration === index);
  const found = callsIn(iteration).map(ranked);
  const finding =
    found.length > 1 ? `runs, in this order, ${list(found)}` : `finds ${found[0] ?? 'none'}`;
  const effects = found.length > 0 ? ` ${effectsOf(step, trace)}` : '';
  const opening = `This pass looks for registry post-processors ${GROUP_DESCRIPTIONS[group]}, and ${finding}.${effects}`;
  if (group !== 'unordered') return `${opening} Another pass always follows this one.`;
  if (found.length === 0) return `${opening} So the loop ends.`;
  if (iteration === report.iterations.length) {
    return `${opening} The loop is stopped here, because it may never end.`;
  }
  const next = callsIn((iteration ?? 0) + 1).map(({ type }) => type);
  const outlook = next.length > 0 ? `, which finds ${list(next)}` : '';
  return `${opening} A post-processor may have registered others, so there is another pass${outlook}.`;
}

function describeProcessor(step: Step, trace: TraceIndex): string {
  const { postProcessors, beans } = trace.report;
  const call = postProcessors.find((each) => each.step === step.index);
  if (!call) return effectsOf(step, trace);
  const peers = postProcessors.filter(({ iteration }) => iteration === call.iteration);
  const turn =
    peers.length > 1
      ? `runs as number ${peers.indexOf(call) + 1} of ${peers.length}`
      : 'runs alone';
  if (call.infrastructure && call.callback === 'registry') {
    return `Spring's own ${call.type} ${turn}, and parses the configuration. ${effectsOf(step, trace)}`;
  }
  const bean = beans.find(({ type, processes }) => processes && type === call.type);
  const origin = bean ? ` It was registered at step ${bean.step}, ${originOf(bean)}.` : '';
  return `${ranked(call)} ${turn}.${origin} ${effectsOf(step, trace)}`;
}

function describeParse({ index, subject = '' }: Step, { classes }: TraceIndex): string {
  const { simpleName, mode, step: first, skipped } = classes.get(subject) ?? {};
  if (first !== index) {
    return `${simpleName} is reached again. It was first parsed at step ${first}.`;
  }
  const kind = mode ? `a configuration class in ${mode} mode` : 'a plain imported class';
  const outcome = skipped
    ? 'A condition skips it.'
    : 'Its nested classes, property sources, scans, imports and @Bean methods are read, in that order.';
  return `${simpleName} is ${kind}. ${mode || skipped ? outcome : ''}`.trim();
}

const lastLabel = ({ origin }: Bean, back: number): string => origin.links.at(-back)?.label ?? '';
const ownerOf = ({ origin }: Bean): string => withoutPath(origin.from ?? '');

const ORIGINS: Partial<Record<OriginKind, (bean: Bean) => string>> = {
  application: () => 'because it is the application class',
  scan: () => 'because a scan found it',
  import: (bean) => `because ${ownerOf(bean)} imports it`,
  'auto-configuration': () => 'because it is a listed auto-configuration',
  'bean-method': (bean) => `for a @Bean method of ${ownerOf(bean)}`,
  xml: () => 'for a <bean> in XML',
  registrar: (bean) => `by ${lastLabel(bean, 2)}`,
  'post-processor': (bean) => `by ${lastLabel(bean, 2)}`,
  initializer: (bean) => `by ${lastLabel(bean, 2)}`,
};

const originOf = (bean: Bean): string => ORIGINS[bean.origin.kind]?.(bean) ?? '';

function describeDefinition({ index, effects: [effect], parent }: Step, trace: TraceIndex): string {
  const bean = trace.beans.get(effect?.bean ?? '');
  const name = withoutPath(bean?.name ?? effect?.bean ?? '');
  const actor = (parent === undefined ? undefined : trace.at(parent).call) ?? 'Start-up';
  if (effect?.change === 'changed') {
    return `${actor} calls ${effect.detail} on the definition of ${name}.`;
  }
  if (effect?.change === 'removed') return `The definition of ${name} is removed.`;
  const verb =
    effect?.change === 'replaced'
      ? 'is registered again, overriding the earlier definition,'
      : 'is registered';
  return bean?.step === index
    ? `${name} ${verb} ${originOf(bean)}.`
    : `${name} ${verb} until a later step removes or overrides it.`;
}

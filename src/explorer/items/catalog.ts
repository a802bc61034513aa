// Decides which parts of a report become items, and gives each its key.
import { frameworkOf } from '../../frameworks/index.js';
import { groupBy } from '../../model/index.js';
import type {
  AbsentBean,
  ConditionOutcome,
  ConfigurationClass,
  Problem,
  Report,
} from '../../model/index.js';
import { place } from '../../output/layout.js';
import type { Answers } from '../../queries/answers.js';
import { moduleGraph, type GraphEdge } from '../../queries/graph-drafts.js';
import { lookUp } from '../../queries/names.js';
import { Timeline } from '../../queries/timeline.js';
import type { ExplorerData } from '../data.js';
import { distinctionsOf } from './namesakes.js';

export const beanKey = (id: string): string => `bean:${id}`;
export const moduleKey = (id: string): string => `module:${id}`;

/** The same for each evaluation of one condition. */
export const conditionKey = ({ bean, target, condition, location }: ConditionOutcome): string =>
  ['condition', bean ?? target, condition, location && place(location)].join(':');

export class Catalog {
  readonly timeline: Timeline;
  readonly answers: Answers;
  readonly moduleWords: ExplorerData['moduleWords'];
  /** By id: the classes that `beans graph` draws. */
  readonly modules: Map<string, ConfigurationClass>;
  /** By id: what tells a bean from others of its name in its module. */
  readonly distinctions: Map<string, string | undefined>;
  readonly imports: GraphEdge[];
  readonly absentKeys: Map<AbsentBean, string>;
  readonly problemKeys: Map<Problem, string>;

  constructor(readonly report: Report) {
    const { nodes, edges } = moduleGraph(report);
    const drawn = new Set(nodes.map(({ id }) => id));
    this.timeline = new Timeline(report);
    this.answers = this.timeline.answers;
    this.moduleWords = moduleWordsOf(report);
    this.distinctions = distinctionsOf(report.beans);
    this.modules = new Map([...this.answers.classes].filter(([id]) => drawn.has(id)));
    this.imports = edges.filter(({ from }) => drawn.has(from));
    this.absentKeys = uniqueKeys(absentBeansOf(report), ({ name, module }) =>
      module === undefined ? `absent:${name}` : `absent:${name}@${module}`,
    );
    this.problemKeys = uniqueKeys(report.problems, ({ code, key }) =>
      ['problem', code, ...key].join(':'),
    );
  }

  /** Absent if the class is not drawn. */
  keyOfModule(id: string | undefined): string | undefined {
    return id !== undefined && this.modules.has(id) ? moduleKey(id) : undefined;
  }

  keyOfBean(id: string): string | undefined {
    return this.answers.beans.has(id) ? beanKey(id) : undefined;
  }

  /** Such as `Command (Pause)`, if the bean has namesakes. */
  withDistinction(id: string, name: string): string {
    const distinction = this.distinctions.get(id);
    return distinction ? `${name} (${distinction})` : name;
  }

  /** The item for an id in the registry. A definition that is later removed is an absent bean. */
  keyOfDefinition(id: string): string | undefined {
    const isRemoved = ([{ kind, name }]: [AbsentBean, string]): boolean =>
      kind === 'removed' && name === id;
    return this.keyOfBean(id) ?? [...this.absentKeys].find(isRemoved)?.[1];
  }
}

function moduleWordsOf(report: Report): ExplorerData['moduleWords'] {
  const { capabilities, moduleNoun: [one, many] = ['module', 'modules'] } = frameworkOf(report);
  return capabilities.modules ? { one, many } : { one: 'configuration', many: 'configurations' };
}

/** The absent beans that `beans why` shows. It leaves out one that is registered another way. */
function absentBeansOf(report: Report): AbsentBean[] {
  const names = new Set(report.absentBeans.map(({ name }) => name));
  const shown = new Set([...names].flatMap((name) => lookUp(report, name).absent));
  return report.absentBeans.filter((bean) => shown.has(bean));
}

/** Numbers the second and later values that have one key. */
function uniqueKeys<T>(values: T[], keyOf: (value: T) => string): Map<T, string> {
  return new Map(
    [...groupBy(values, keyOf)].flatMap(([key, alike]) =>
      alike.map((value, index) => [value, index === 0 ? key : `${key}~${index + 1}`] as const),
    ),
  );
}

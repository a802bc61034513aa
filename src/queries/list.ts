import { SCHEMA_VERSION, withoutPath, type Bean, type Report } from '../model/index.js';

export interface BeanFilter {
  /** A case-insensitive substring of the bean's name, an alias, its type or its file. */
  text?: string;
  /** Its type, or one that its type extends or implements. */
  type?: string;
  /** The module or configuration class that declares it. */
  module?: string;
  /** An `OriginKind`, or `project` or `library`. */
  origin?: string;
}

/** What `beans list --json` prints. */
export interface BeanList {
  schemaVersion: typeof SCHEMA_VERSION;
  framework: Report['framework'];
  /** The number of beans before filtering, not counting infrastructure beans. */
  total: number;
  beans: Bean[];
}

/** The name of the module or configuration class that declares a bean. */
export const ownerOf = ({ module, origin }: Bean): string =>
  module ?? withoutPath(origin.from ?? '');

export function listBeans(
  { beans, framework }: Report,
  { text, type, module, origin }: BeanFilter,
): BeanList {
  const isAmong = (wanted: string | undefined, names: string[]): boolean =>
    wanted === undefined || names.some((name) => name.toLowerCase() === wanted.toLowerCase());
  const mentions = ({ name, aliases, type: own, location }: Bean): boolean =>
    [name, ...aliases, own, location?.file ?? ''].some((each) =>
      each.toLowerCase().includes(text?.toLowerCase() ?? ''),
    );
  const all = beans.filter(({ infrastructure }) => !infrastructure);
  const chosen = all.filter(
    (bean) =>
      mentions(bean) &&
      isAmong(type, [bean.type, ...bean.supertypes]) &&
      isAmong(module, [ownerOf(bean)]) &&
      isAmong(origin, [bean.origin.kind, bean.library ? 'library' : 'project']),
  );
  return { schemaVersion: SCHEMA_VERSION, framework, total: all.length, beans: chosen };
}

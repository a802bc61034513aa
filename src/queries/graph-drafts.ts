// Builds the complete graph of a report's modules or beans, before any filtering.
import { frameworkOf } from '../frameworks/index.js';
import { beanName, isLibraryFile, libraryOf } from '../model/index.js';
import type { Bean, ConfigurationClass, Edge, Report } from '../model/index.js';

export interface GraphNode {
  id: string;
  label: string;
  /** A second line, such as a bean's module or a library's name. */
  note?: string;
  isLibrary: boolean;
  /** True if the node is skipped or uncertain. */
  isDimmed: boolean;
  isFocus?: boolean;
  isOnCycle?: boolean;
}

export interface GraphEdge extends Edge<string> {
  /** True if the edge is a `forwardRef` or is uncertain. */
  isDashed: boolean;
  isOnCycle?: boolean;
}

export interface Draft {
  /** `names` lists the values of `--focus` that select the node. */
  nodes: (GraphNode & { names: string[] })[];
  edges: GraphEdge[];
}

export function moduleGraph(report: Report): Draft {
  const { configurationClasses, beans } = report;
  const contributors = new Set([
    ...beans.map(({ origin }) => origin.from),
    ...configurationClasses.flatMap(({ importChains }) => importChains.map(({ from }) => from)),
  ]);
  // Spring parses every component as a configuration class. Omit those that contribute nothing.
  const configures = ({
    id,
    mode,
    autoConfiguration,
    skipped,
    importChains,
  }: ConfigurationClass): boolean =>
    mode === 'full' ||
    autoConfiguration === true ||
    contributors.has(id) ||
    (skipped !== undefined && mode !== null) ||
    importChains.every(({ from }) => !from);
  const { modules: hasModules } = frameworkOf(report).capabilities;
  const classes = hasModules ? configurationClasses : configurationClasses.filter(configures);
  return {
    nodes: classes.map(({ id, simpleName, call, location, skipped, unknown }) => ({
      id,
      label: call ?? simpleName,
      note: skipped ? 'skipped' : libraryOf(location?.file),
      names: [id, simpleName],
      isLibrary: isLibraryFile(location?.file ?? ''),
      isDimmed: skipped !== undefined || unknown !== undefined,
    })),
    edges: classes.flatMap(({ id: to, importChains }) =>
      importChains.flatMap(({ from, forwardRef, unknown }) =>
        from === undefined
          ? []
          : [{ from, to, isDashed: forwardRef === true || unknown !== undefined }],
      ),
    ),
  };
}

export function beanGraph({ beans }: Report): Draft {
  const noteOf = ({ module, moduleCall, type, name }: Bean): string | undefined =>
    moduleCall ??
    module ??
    (type.toLowerCase() === beanName({ name }).toLowerCase() ? undefined : type);
  return {
    nodes: beans.map((bean) => ({
      id: bean.id,
      label: beanName(bean),
      note: noteOf(bean),
      names: [
        bean.id,
        bean.name,
        beanName(bean),
        bean.type,
        ...bean.aliases,
        ...(bean.module ? [bean.module] : []),
      ],
      isLibrary: bean.library,
      isDimmed: bean.unknown !== undefined,
    })),
    edges: beans.flatMap(({ id: from, dependencies }) =>
      dependencies.map(({ id: to, forwardRef, unknown }) => ({
        from,
        to,
        isDashed: forwardRef === true || unknown !== undefined,
      })),
    ),
  };
}

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { analyze } from '../../src/analyze.js';

export function casesOf(group: string) {
  const parent = join(import.meta.dirname, 'cases', group);
  const names = readdirSync(parent).filter((name) =>
    existsSync(join(parent, name, 'expected.json')),
  );
  return names.map((name) => {
    const folder = join(parent, name);
    const recorded = JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8'));
    return { name, folder, recorded };
  });
}

/** A project whose right result cannot be written as a recorded answer, and has a test of its own. */
export const described = (name: string) => join(import.meta.dirname, 'cases/nest/described', name);

export const analyzeCase = (each) => analyze(each.folder, optionsOf(each));

/** The arguments and the variables that a case was recorded with. */
export function optionsOf({ recorded }) {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    args: recorded.args ?? [],
    options: {
      entry: { type: 'string' },
      profile: { type: 'string', multiple: true },
      set: { type: 'string', multiple: true, default: [] },
    },
  });
  return {
    entry: values.entry,
    profiles: values.profile,
    properties: Object.fromEntries(values.set.map((pair) => pair.split(/=(.*)/s, 2))),
    args: positionals,
    env: recorded.env ?? {},
  };
}

export const withoutInfrastructure = (rows) => rows.filter((row) => !row.infrastructure);

export const asSet = (names) => [...new Set(names)].sort();

export const label = ({ name, module }) => `${name}@${module}`;

/** A graph of modules in the form of a recorded answer. */
export function graphOf(report) {
  const modules = withoutInfrastructure(report.configurationClasses);
  const beans = withoutInfrastructure(report.beans).filter(({ anonymous }) => !anonymous);
  const labels = beans.map(label);
  const importsOf = ({ simpleName, imports }) => imports.map((to) => `${simpleName} -> ${to}`);
  const edgesOf = (bean) =>
    bean.dependencies
      .map(label)
      .filter((to) => labels.includes(to))
      .map((to) => `${label(bean)} -> ${to}`);
  return {
    modules: modules.map(({ simpleName }) => simpleName).sort(),
    imports: asSet(modules.flatMap(importsOf)),
    beans: labels.toSorted(),
    edges: asSet(beans.flatMap(edgesOf)),
  };
}

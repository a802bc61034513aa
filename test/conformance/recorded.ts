import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { analyze } from '../../src/analyze.js';

export function casesOf(framework: 'spring' | 'nest') {
  const parent = join(import.meta.dirname, 'cases', framework);
  const folders = readdirSync(parent, { withFileTypes: true }).filter((each) => each.isDirectory());
  return folders.map(({ name }) => {
    const folder = join(parent, name);
    const recorded = JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8'));
    return { name, folder, recorded };
  });
}

export const analyzeCase = (each) => analyze(each.folder, optionsOf(each));

/** The arguments and the variables that a case was recorded with. */
export function optionsOf({ recorded }) {
  const { values } = parseArgs({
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
    env: recorded.env ?? {},
  };
}

export const withoutInfrastructure = (rows) => rows.filter((row) => !row.infrastructure);

export const asSet = (names) => [...new Set(names)].sort();

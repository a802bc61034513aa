// The least that any tool on the TypeScript parser can do: read and parse a project's files.
// Prints how many it parsed.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';

const { ts } = createRequire(import.meta.url)('ts-morph');

const tsconfig = resolve('tsconfig.json');
const { config } = ts.readConfigFile(tsconfig, ts.sys.readFile);
const { fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, dirname(tsconfig));
const sources = fileNames.filter((file) => !/\.(d|test|spec|e2e-spec)\.ts$/.test(file));
for (const file of sources) {
  ts.createSourceFile(file, readFileSync(file, 'utf8'), ts.ScriptTarget.Latest);
}
console.log(String(sources.length));

// Reads settings through the usual libraries, and compares each result with what Node computes.
import { execFileSync } from 'node:child_process';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { analyze } from '../../src/analyze.js';
import { installed, NEST_TSCONFIG, nestProject } from '../support/analyze.js';

const ENV = { MODE: 'production', PORT: '8080', CACHE: 'true', HOSTS: 'a,b', DB_URL: 'pg://db/x' };

const FILES = {
  'settings.yaml': 'queue:\n  enabled: true\n  names: [mail, sms]\n  retries: 3\n',
  'settings.json': '{ "queue": { "enabled": true } }',
  'config/default.json': '{ "queue": { "enabled": false, "retries": 3 }, "port": 1 }',
  'config/development.yaml': 'queue:\n  enabled: true\n',
  'config/custom-environment-variables.json': '{ "port": "PORT" }',
  '.env': 'FROM_FILE=yes\nLONGER=${FROM_FILE}!\n',
};

const SETTINGS = {
  lodash: `
    import _ from 'lodash';
    const base = { queue: { on: false, names: ['a'] }, port: 1 };
    const merged = _.merge(_.cloneDeep(base), { queue: { on: true } });
    export const values = [
      merged, _.get(merged, 'queue.names[0]'), _.compact([0, 'a', null]), _.uniq(['a', 'a']),
      _.flatten([['a'], 'b']), _.pick(base, 'port'), _.omit(base, 'queue'), _.isEmpty({}),
      _.camelCase('mail queue'), _.defaultsDeep({ port: 2 }, base), _.map([base], 'port'),
      _.mapValues({ a: 1 }, String), _.isEqual(base, merged), _.set({}, 'a.b', 1),
    ];`,
  'single lodash functions': `
    import merge from 'lodash/merge';
    import get from 'lodash/get';
    export const values = [get(merge({ a: { b: 1 } }, { a: { c: 2 } }), 'a')];`,
  Joi: `
    import Joi from 'joi';
    const schema = Joi.object({
      MODE: Joi.string().valid('development', 'production').default('development'),
      PORT: Joi.number().port().required(),
      CACHE: Joi.boolean().default(false),
      QUEUE: Joi.boolean().default(true),
      DB_URL: Joi.string().uri(),
      NAME: Joi.string().when('CACHE', { is: true, then: Joi.string().default('cached') }),
    });
    const { value, error } = schema.validate(process.env, { allowUnknown: true });
    const failed = Joi.object({ A: Joi.string().required() }).validate({}).error;
    export const values = [
      value.MODE, value.PORT, value.CACHE, value.QUEUE, value.NAME, !error, failed.message,
    ];`,
  envalid: `
    import { bool, cleanEnv, num, port, str, url } from 'envalid';
    const env = cleanEnv(process.env, {
      MODE: str({ choices: ['development', 'production'] }), PORT: port(), CACHE: bool(),
      RETRIES: num({ default: 3 }), DB_URL: url(),
    });
    export const values = [env.MODE, env.PORT, env.CACHE, env.RETRIES, env.DB_URL, env.isTest];`,
  convict: `
    import convict from 'convict';
    const config = convict({
      mode: { format: ['development', 'production'], default: 'development', env: 'MODE' },
      port: { format: 'port', default: 1, env: 'PORT' },
      hosts: { format: Array, default: [], env: 'HOSTS' },
      queue: { enabled: { format: Boolean, default: false } },
    });
    config.loadFile('settings.json');
    config.validate({ allowed: 'strict' });
    export const values = [config.get('mode'), config.get('port'), config.get('hosts'), config.get('queue')];`,
  'node-config': `
    import config from 'config';
    export const values = [
      config.get('queue.enabled'), config.get('queue.retries'), config.get('port'), config.has('x'),
    ];`,
  'js-yaml': `
    import { readFileSync } from 'fs';
    import { join } from 'path';
    import * as yaml from 'js-yaml';
    export const values = [yaml.load(readFileSync(join(__dirname, '..', 'settings.yaml'), 'utf8'))];`,
  yaml: `
    import { readFileSync } from 'fs';
    import { parse } from 'yaml';
    export const values = [parse(readFileSync('settings.yaml', 'utf8'))];`,
  dotenv: `
    import 'dotenv/config';
    export const values = [process.env.FROM_FILE, process.env.LONGER];`,
};

const APP = `
  import { values } from './settings';
  const providers = values.map((each, at) => ({ provide: at + JSON.stringify(each), useValue: 1 }));
  @Module({ providers }) export class AppModule {}`;

const compilerOptions = { ...NEST_TSCONFIG.compilerOptions, esModuleInterop: true };

function valuesInNode(source, root) {
  const { outputText } = ts.transpileModule(source, { compilerOptions });
  const script = `(function (exports, __dirname) { ${outputText}
    console.log(JSON.stringify(exports.values)) })({}, process.cwd() + '/src')`;
  return JSON.parse(execFileSync(process.execPath, { input: script, cwd: root, env: ENV }));
}

test.each(Object.entries(SETTINGS))('settings read through %s are known', async (_, source) => {
  const files = {
    ...FILES,
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'src/settings.ts': source,
    'src/app.module.ts': APP,
  };
  const root = installed(nestProject(files));
  const expected = valuesInNode(source, root).map((each, at) => at + JSON.stringify(each));

  const report = await analyze(root, { env: ENV });

  expect(report.problems).toEqual([]);
  expect(report.beans.filter((each) => !each.infrastructure).map(({ name }) => name)).toEqual(
    expected,
  );
});

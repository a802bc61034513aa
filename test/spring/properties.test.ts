import { describe, expect, test } from 'vitest';
import { why } from '../../src/queries/why.js';
import { analyzeSpring } from '../support/analyze.js';
import { app, outputOf } from '../support/run.js';

const project = (fields: string, properties: string) =>
  app(
    `enum Level { Low, High }
    class Inner { size = 1; }
    @Component() @ConfigurationProperties('m') class M {
      ${fields}
      @PostConstruct() print() { console.log(JSON.stringify(this)); }
    }`,
    { 'resources/application.properties': properties },
  );

describe('check accepts, and run binds', () => {
  test.each([
    ['an array literal', "names = ['a'];", 'm.names=b,c', { names: ['b', 'c'] }],
    ['an object literal', 'pool = { size: 1 };', 'm.pool.size=2', { pool: { size: 2 } }],
    ["an enum's member", 'level = Level.Low;', 'm.level=high', { level: 1 }],
    ['an object type', 'tls?: { port: number };', 'm.tls.port=443', { tls: { port: 443 } }],
    [
      'an index signature',
      'limits: { [key: string]: number } = {};',
      'm.limits.a=1',
      { limits: { a: 1 } },
    ],
    [
      'values of any type',
      'all: Record<string, unknown> = {};',
      'm.all.a.b=x',
      { all: { a: { b: 'x' } } },
    ],
    ['an index without brackets', 'list: string[] = [];', 'm.list.0=a', { list: ['a'] }],
    ['an empty enum value', 'level: Level = Level.High;', 'm.level=', { level: 1 }],
  ])('%s', async (_, fields, properties, expected) => {
    const files = project(fields, properties);

    expect((await analyzeSpring(files)).problems).toEqual([]);
    expect((await outputOf(files)).map((line) => JSON.parse(line))).toEqual([expected]);
  });

  test('lists and nested objects from variables', async () => {
    const env = { M_HOSTS_0: 'a', M_HOSTS_1: 'b', M_INNER_POOL_SIZE: '3' };

    const [line] = await outputOf(project('hosts: string[] = []; innerPool?: Inner;', ''), { env });

    expect(JSON.parse(line)).toEqual({ hosts: ['a', 'b'], innerPool: { size: 3 } });
  });
});

test.each([
  [
    'a value that does not convert',
    'port = 1;',
    'x=1\nm.port=high',
    "m.port is 'high', but M.port takes a number.",
  ],
  ['a gap in a list', 'list: string[] = [];', 'm.list[0]=a\nm.list[2]=c', 'the list has no item 1'],
  ['a readonly scalar', 'readonly port = 1;', 'x=1\nm.port=2', 'M.port is readonly'],
])('%s is an error at its line', async (_, fields, properties, message) => {
  expect((await analyzeSpring(project(fields, properties))).problems).toMatchObject([
    {
      code: 'invalid-property',
      message: expect.stringContaining(message),
      location: { file: 'resources/application.properties', line: 2 },
    },
  ]);
});

test('a key that no field takes is a warning with the nearest name, unless something else reads it', async () => {
  const files = project(
    "smtpPort = 1; @Value('${m.other}') private other!: string;",
    'm.smtp-prot=2\nm.other=x',
  );

  expect((await analyzeSpring(files)).problems).toMatchObject([
    { code: 'unknown-property', help: 'Did you mean m.smtp-port?' },
  ]);
});

test('why gives the source that won and those that it overrode, with secrets masked', async () => {
  const report = await analyzeSpring(
    project("port = 1; password = ''; host = 'local';", 'm.port=2\nm.password=hunter22'),
    { args: ['--m.port=3'] },
  );

  expect(why(report, 'm').beans[0].bean.properties).toMatchObject([
    {
      field: 'port',
      value: '3',
      source: 'command line',
      overridden: [{ value: '2', location: { line: 1 } }],
    },
    { field: 'password', value: '******' },
    { field: 'host', value: 'local', overridden: [] },
  ]);
  expect(JSON.stringify(report)).not.toContain('hunter22');
});

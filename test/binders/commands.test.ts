import { describe, expect, test } from 'vitest';
import { beans, sample } from '../support/beans.js';
import { analyzeBinder, binderProject } from '../support/binders.js';

const BIND = "const container = new Container(); container.bind('Port').toConstantValue(1);";

describe('the entry is found', () => {
  const entryOf = async (files, options = {}) =>
    (await analyzeBinder('inversify-6', files, options)).application.entry;

  test.each([
    [{ scripts: { start: 'tsx --import ./tracing.ts src/http/boot.ts' } }],
    [{ scripts: { 'start:prod': 'node dist/http/boot.js' } }],
    [{ main: 'build/http/boot.js' }],
  ])('in package.json: %j', async (manifest) => {
    const files = { 'src/http/boot.ts': BIND, 'src/index.ts': BIND };

    expect(await entryOf({ ...files, 'package.json': JSON.stringify(manifest) })).toBe(
      'src/http/boot.ts',
    );
  });

  test('as the file that nothing imports', async () => {
    const files = { 'src/wiring.ts': BIND, 'src/launch.ts': "import './wiring';" };

    expect(await entryOf(files)).toBe('src/launch.ts');
  });

  test('as the function that creates the container, where a missing binding is uncertain', async () => {
    const report = await analyzeBinder('inversify-6', {
      'src/wiring.ts': `export function create() { ${BIND} container.get('Host'); return container; }`,
    });

    expect(report.application.entry).toBe('src/wiring.ts#create');
    expect(report.problems.map(({ severity }) => severity)).toEqual(['warning']);
  });

  test.each(['container', 'create'])('by --entry src/wiring.ts#%s', async (name) => {
    const source = `export function create() { ${BIND} return container; } export const container = create();`;
    const entry = `src/wiring.ts#${name}`;

    expect(await entryOf({ 'src/wiring.ts': source }, { entry })).toBe(entry);
  });
});

describe('on the bakery sample', () => {
  const run = (...args) => beans(...args, sample('bakery')).stdout.replace(/\s+/g, ' ');

  test('check warns of the binding that would fail, and passes', () => {
    const { stdout, status } = beans('check', sample('bakery'));

    expect(stdout).toContain('warning missing-dependency');
    expect(stdout).toContain('MonthlyReport needs Takings');
    expect(status).toBe(0);
  });

  test('why names the call, and what it was chosen over', () => {
    const text = run('why', 'DeckOven');

    expect(text).toContain("bind(Symbol(Oven)).to(DeckOven).whenNamed('bread')");
    expect(text).toContain("chosen by whenNamed('bread') over FanOven");
  });

  test('why names the branch and its variable', () => {
    expect(run('why', 'SmsNotifier')).toContain('SMS_GATEWAY is not set');
    expect(run('why', 'SmsNotifier', '--env', 'SMS_GATEWAY=local')).toContain(
      "SMS_GATEWAY is 'local'",
    );
  });

  test('explain tells the bindings of one token apart', () => {
    expect(run('explain')).toContain('Baker ← Symbol(Oven) (DeckOven), Symbol(Oven) (FanOven)');
  });
});

test('check --all-environments finds a binding that only one environment lacks', () => {
  const root = binderProject('inversify-8', {
    'src/main.ts': `
      @injectable() class Report { constructor(@inject('Ledger') ledger: object) {} }
      const container = new Container();
      container.bind(Report).toSelf();
      if (process.env.STAGE !== 'production') container.bind('Ledger').toConstantValue({});
      container.get(Report);`,
  });

  expect(beans('check', root).stdout).toContain('no problems');
  expect(beans('check', root, '--all-environments').stdout).toContain('--env STAGE=production');
});

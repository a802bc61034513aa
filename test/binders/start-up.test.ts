// What is an error, what is a warning and what stays quiet, in containers that resolve on demand.
import { describe, expect, test } from 'vitest';
import { analyzeBinder, findingsOf } from '../support/binders.js';

const REPORT = `
  @injectable() class Report { constructor(@inject('Ledger') ledger: object) {} }
  const container = new Container();
  container.bind(Report).toSelf();`;

const findings = async (source, release = 'inversify-6', options = {}) =>
  findingsOf(await analyzeBinder(release, source, options));

describe('a fault that start-up hits', () => {
  test.each([
    'container.get(Report);',
    'async function main() { await 1; container.get(Report); } main();',
    'try { container.get(Report); } catch (error) { console.error(error); process.exit(1); }',
    'try { container.get(Report); } catch (error) { throw error; }',
    'async function main() { container.get(Report); } main().catch(() => process.exit(1));',
  ])('is an error: %s', async (code) => {
    expect(await findings(REPORT + code)).toEqual(['error missing-dependency']);
  });

  test.each([
    'try { container.get(Report); } catch { console.log("no reports"); }',
    'container.getAsync(Report).catch(() => undefined);',
    'try { try { container.get(Report); } catch { throw new Error("wrapped"); } } catch {}',
    'if (Math.random() > 0.5) container.get(Report);',
    'setTimeout(() => container.get(Report), 1000);',
  ])('is only a warning: %s', async (code) => {
    expect(await findings(REPORT + code)).toEqual(['warning missing-dependency']);
  });

  test('does not hide the bindings and faults after it', async () => {
    const report = await analyzeBinder(
      'inversify-6',
      `${REPORT}
      function main() {
        container.get(Report);
        container.bind('Later').toConstantValue(1);
        container.get('Absent');
      }
      main();`,
    );

    expect(report.beans.map(({ name }) => name)).toEqual(['Report', 'Later']);
    expect(report.problems.map(({ key }) => key)).toEqual([
      ['not-bound', 'Ledger'],
      ['not-bound', 'Absent'],
    ]);
  });

  test('is uncertain once unknown code has had the container', async () => {
    const source = `import { install } from 'plug-in'; ${REPORT} install(container); container.get(Report);`;
    const { problems } = await analyzeBinder('inversify-6', source);

    expect(problems.map(({ severity }) => severity)).toEqual(['warning']);
  });

  test('says that the binding comes too late', async () => {
    const source = `${REPORT} container.get(Report); container.bind('Ledger').toConstantValue({});`;
    const [problem] = (await analyzeBinder('inversify-6', source)).problems;

    expect(problem.message).toContain('it is not bound yet');
  });
});

describe('a binding that would fail when first asked for', () => {
  test('comes with the whole path', async () => {
    const { problems } = await analyzeBinder(
      'inversify-8',
      `${REPORT}
      @injectable() class Mailer { constructor(report: Report) {} }
      @injectable() class Job { constructor(mailer: Mailer) {} }
      container.bind(Mailer).toSelf();
      container.bind(Job).toSelf();`,
    );

    expect(problems.map(({ related }) => related.map(({ message }) => message))).toEqual([
      ['Job needs Mailer', 'Mailer needs Report'],
    ]);
  });

  test('is quiet where one condition turns off both sides', async () => {
    const source = `
      @injectable() class Health { constructor(@inject('Redis') redis: object) {} }
      const usesRedis = () => process.env.STORE === 'redis';
      const container = new Container();
      container.bind('Redis').toConstantValue({}).when(usesRedis);
      container.bind(Health).toSelf().when(usesRedis);`;

    expect(await findings(source, 'inversify-8')).toEqual([]);
    expect(
      await findings(source.replace('toSelf().when(usesRedis)', 'toSelf()'), 'inversify-8'),
    ).toEqual(['warning missing-dependency']);
  });

  test('is quiet where either side of an unknown branch binds the token', async () => {
    const code = `
      if (Math.random() > 0.5) container.bind('Ledger').toConstantValue(1);
      else container.bind('Ledger').toConstantValue(2);
      container.get(Report);`;

    expect(await findings(REPORT + code)).toEqual([]);
  });

  test('may be on a cycle', async () => {
    const source = `
      @injectable() class Hen { constructor(@inject('Egg') egg: object) {} }
      @injectable() class Egg { constructor(@inject('Hen') hen: object) {} }
      container.register('Hen', Hen);
      container.register('Egg', Egg);`;

    expect(await findings(source, 'tsyringe')).toEqual(['warning circular-dependency']);
  });
});

describe('a look-up that start-up does not make', () => {
  const container = `const container = new Container(); container.bind('Port').toConstantValue(1);`;

  test.each([
    "export function handle() { return container.get('Host'); }",
    "container.bind('Url').toDynamicValue((context) => context.container.get('Host'));",
    "setInterval(() => container.get('Host'));",
  ])('is checked: %s', async (code) => {
    expect(await findings(container + code)).toEqual(['warning failed-look-up']);
  });

  test.each([
    "export function handle() { if (container.isBound('Host')) container.get('Host'); }",
    "export function handle(container: Map<string, string>) { return container.get('Host'); }",
    "setInterval(() => container.get('Host')); container.bind('Host').toConstantValue('');",
  ])('is left alone: %s', async (code) => {
    expect(await findings(container + code)).toEqual([]);
  });
});

test('transient classes that need exponentially many instances are followed in full', async () => {
  const classes = Array.from({ length: 40 }, (_, index) => {
    const parameters = index > 0 ? `a: Layer${index - 1}, b: Layer${index - 1}` : '';
    return `@injectable() class Layer${index} { constructor(${parameters}) {} }`;
  });
  const report = await analyzeBinder(
    'tsyringe',
    `${classes.join('\n')} container.resolve(Layer39);`,
  );

  expect(report.beans).toHaveLength(40);
  expect(report.problems).toEqual([]);
});

test('a class with @autoInjectable() resolves its own parameters', async () => {
  const source = `
    @autoInjectable() class Page { constructor(@inject('Theme') theme?: string) {} }
    container.register('Other', { useValue: 1 });`;

  expect(await findings(`${source} new Page('dark');`, 'tsyringe')).toEqual([]);
  expect(await findings(`${source} new Page();`, 'tsyringe')).toEqual(['error missing-dependency']);
});

test('a class that a variable chooses names the variable and its values', async () => {
  const { problems } = await analyzeBinder(
    'tsyringe',
    `class Disk {} class Cloud {}
    @injectable() class Avatars { constructor(@inject('Storage') storage: object) {} }
    container.registerSingleton('Storage', { disk: Disk, cloud: Cloud }[process.env.STORAGE]);`,
  );

  expect(problems.map(({ code }) => code)).toEqual(['invalid-definition']);
  expect(problems[0].help).toContain(
    'STORAGE is not set. Try --env STORAGE=disk or --env STORAGE=cloud.',
  );
});

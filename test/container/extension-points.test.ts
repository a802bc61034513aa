import { describe, expect, test } from 'vitest';
import { why } from '../../src/queries/why.js';
import { analyzeSpring } from '../support/analyze.js';
import { errorCodes } from '../support/reports.js';
import { app, captureLog, outputOf, runSpring } from '../support/run.js';

const TYPES =
  "import type { ApplicationEventPublisher, FactoryBean, SmartLifecycle } from 'beanscope';";

describe('events', () => {
  const files = app(`${TYPES}
    class Sale {} class Refund extends Sale {}
    @Component() class Books {
      @EventListener() @Order(2) file(sale: Sale) { console.log('file'); }
      @EventListener() @Order(1) async pay(refund: Refund) { await null; console.log('pay'); }
    }
    @Component() class Till implements CommandLineRunner {
      constructor(private events: ApplicationEventPublisher) {}
      async run() { const rest = this.events.publishEvent(new Refund()); console.log('published'); await rest; console.log('done'); }
    }`);

  test('from an asynchronous listener on, publishEvent returns a promise of the rest', async () => {
    expect(await outputOf(files)).toEqual(['published', 'pay', 'file', 'done']);
  });

  test("why lists an event's listeners in order, with those of its base class", async () => {
    const { events, absent } = why(await analyzeSpring(files), 'Refund');

    expect(events[0].listeners.map(({ call }) => call)).toEqual(['Books.pay()', 'Books.file()']);
    expect(absent).toEqual([]);
  });
});

test('a start() that throws leaves the others unstopped, as a failed refresh does', async () => {
  const lines = captureLog();
  const part = (
    name: string,
    start: string,
  ) => `@Component() class ${name} implements SmartLifecycle {
    running = false;
    start() { ${start}; this.running = true; } stop() { console.log('stop'); } isRunning() { return this.running; }
    @PreDestroy() end() { console.log('destroy ${name}'); } }`;

  await expect(
    runSpring(app(TYPES + part('A', '') + part('B', "throw new Error('port')"))),
  ).rejects.toThrow('port');

  expect(lines).toEqual(['destroy B', 'destroy A']);
});

test("a call of a factory's @Bean method gives the factory, with the shared product", async () => {
  const files = app(`${TYPES}
    class Pool {}
    class PoolFactory implements FactoryBean<Pool> { getObject() { return new Pool(); } getObjectType() { return Pool; } }
    @Configuration() class Pools {
      @Bean() pool(): PoolFactory { return new PoolFactory(); }
      @Bean() user(pool: Pool): object { console.log(this.pool().getObject() === pool); return {}; }
    }`);

  expect(await outputOf(files)).toEqual(['true']);
});

test('a bean that a post-processor wraps in a Proxy stays injectable by its class', async () => {
  const files = app(`
    @Service() class Bank {}
    @Service() class Checkout { constructor(bank: Bank) { console.log(bank instanceof Bank); } }
    @Component() class Wrapping implements BeanPostProcessor {
      postProcessAfterInitialization(bean) { return bean instanceof Bank ? new Proxy(bean, {}) : bean; }
    }`);

  expect(errorCodes(await analyzeSpring(files))).toEqual([]);
  expect(await outputOf(files)).toEqual(['true']);
});

test.each([
  ['--set', { properties: { 'spring.config.import': 'classpath:more.properties' } }],
  ['a variable', { env: { SPRING_CONFIG_IMPORT: 'optional:file:.env,classpath:more.properties' } }],
])('spring.config.import may come from %s', async (_, options) => {
  const source =
    "@Component() class Shop { constructor(@Value('${name}') name: string) { console.log(name); } }";

  expect(
    await outputOf(app(source, { 'resources/more.properties': 'name=more' }), options),
  ).toEqual(['more']);
});

describe('overrides', () => {
  const files = app(`
    @Service() class Mailer { constructor() { throw new Error('no network'); } }
    @Service() class Orders { constructor(mailer: Mailer) { console.log(mailer.name); } }`);
  class Mailer {}

  test.each([
    ['name', { mailer: { name: 'fake' } }],
    ['class', new Map([[Mailer, { name: 'fake' }]])],
  ])('replace a bean by %s, which is then never created', async (_, overrides) => {
    expect(await outputOf(files, { overrides })).toEqual(['fake']);
  });

  test('a name that no bean has is refused', async () => {
    await expect(runSpring(files, { overrides: { mailler: {} } })).rejects.toMatchObject({
      problem: { help: 'Did you mean mailer?' },
    });
  });
});

import { describe, expect, test } from 'vitest';
import { analyzeSpring } from '../support/analyze.js';
import { beanNamed, errorCodes } from '../support/reports.js';
import { app, captureLog, outputOf, runSpring } from '../support/run.js';

const PAUSE = 'const pause = () => new Promise((resolve) => setTimeout(resolve, 2));';

describe('what is asynchronous', () => {
  test('is awaited at every stage', async () => {
    const files = app(`${PAUSE}
      class Pool {
        async fill() { await pause(); console.log('filled'); }
        async close() { await pause(); console.log('closed'); }
      }
      @Configuration() class Config {
        @Bean({ initMethod: 'fill' }) async pool(): Promise<Pool> { await pause(); return new Pool(); }
      }
      @Component() class Tuner implements BeanFactoryPostProcessor {
        async postProcessBeanFactory() { await pause(); console.log('tuned'); }
      }
      @Component() class Shop implements CommandLineRunner {
        constructor(pool: Pool) { console.log(pool instanceof Pool); }
        async run(...args) { await pause(); console.log(args.join()); }
        @PreDestroy() async stop() { await pause(); console.log('stopped'); }
      }`);

    expect(await outputOf(files, { args: ['a', 'b'] })).toEqual([
      'tuned',
      'filled',
      'true',
      'a,b',
      'stopped',
      'closed',
    ]);
    expect(beanNamed(await analyzeSpring(files), 'pool').type).toBe('Pool');
  });

  test('is created once for sibling calls that run side by side', async () => {
    const files = app(`${PAUSE}
      @Configuration() class Config {
        @Bean() async both(): Promise<Object> {
          const [left, right] = await Promise.all([this.left(), this.right()]);
          console.log(left.base === right.base);
          return {};
        }
        @Bean() async left(): Promise<Object> { await pause(); return { base: await this.base() }; }
        @Bean() async right(): Promise<Object> { await pause(); return { base: await this.base() }; }
        @Bean() async base(): Promise<Object> { console.log('base'); await pause(); await pause(); return {}; }
      }`);

    expect(await outputOf(files)).toEqual(['base', 'true']);
  });

  test('is found to be in a cycle across an await', async () => {
    const files = app(`${PAUSE}
      @Configuration() class Config {
        @Bean() async hen(): Promise<Object> { await pause(); return { egg: await this.egg() }; }
        @Bean() async egg(): Promise<Object> { await pause(); return { hen: await this.hen() }; }
      }`);

    await expect(runSpring(files)).rejects.toMatchObject({
      problem: { code: 'circular-dependency' },
    });
  });

  const SLOW = `@Component() @Lazy() class Slow { ready = false; @PostConstruct() async warm() { await null; this.ready = true; } }`;

  test('is not available to a synchronous look-up, as the analysis predicts', async () => {
    const files = app(`${SLOW}
      @Component() class Hasty { constructor(context: ApplicationContext) { context.getBean(Slow); } }`);

    await expect(runSpring(files)).rejects.toThrow(
      'A synchronous look-up needs slow, which is created asynchronously and is not ready',
    );
    expect(errorCodes(await analyzeSpring(files))).toEqual(['unfinished-bean']);
  });

  test('is available through getBeanAsync, even after a look-up has failed', async () => {
    const context = await runSpring(app(SLOW));

    expect(() => context.getBean('slow')).toThrow('is created asynchronously and is not ready');
    expect(await context.getBeanAsync('slow')).toEqual({ ready: true });
    expect(context.getBean('slow')).toEqual({ ready: true });
  });

  test('is refused in a condition, by both', async () => {
    const files = app(`class Later implements Condition { async matches() { return false; } }
      @Component() @Conditional(Later) class Guarded {}`);

    await expect(runSpring(files)).rejects.toThrow('Later.matches() is asynchronous');
    expect(errorCodes(await analyzeSpring(files))).toEqual(['invalid-definition']);
  });

  test('does not include a bean that merely has a then', async () => {
    const context = await runSpring(
      app(`@Configuration() class Config {
      @Bean() query(): Object { return { then() { throw new Error('ran'); } }; } }`),
    );

    expect(context.getBean('query')).toHaveProperty('then');
  });
});

test('a failure destroys what was created, and has the chain and the cause', async () => {
  const files = app(`
    @Component() class Aside { @PreDestroy() stop() { console.log('aside stopped'); } }
    @Component() class Api { constructor(orders: Orders) {} }
    @Component() class Orders { @Autowired() db: Db; }
    @Component() class Db { @PostConstruct() async open() { throw new RangeError('no route'); } }`);
  const lines = captureLog();

  const error = await runSpring(files).catch((thrown) => thrown);

  expect(error.message).toBe(
    'Db.open() throws RangeError: no route. (while creating api → orders → db)',
  );
  expect(error.cause).toBeInstanceOf(RangeError);
  expect(lines).toEqual(['aside stopped']);
});

test('a destroy callback that throws does not stop the others', async () => {
  const files = app(`
    @Component() class First { @PreDestroy() stop() { console.log('first'); } }
    @Component() class Second { @PreDestroy() stop() { throw new Error('stuck'); } }`);
  const warnings = [];

  expect(await outputOf(files, { onWarning: ({ code }) => warnings.push(code) })).toEqual([
    'first',
  ]);
  expect(warnings).toEqual(['destroy-throws']);
});

test('a closed context closes once, and creates no more beans', async () => {
  const lines = captureLog();
  const context = await runSpring(
    app(`@Component() class Once { @PreDestroy() stop() { console.log('stop'); } }`),
  );

  await Promise.all([context.close(), context.close()]);

  expect(lines).toEqual(['stop']);
  expect(() => context.getBean('once')).toThrow('the context is closing or closed');
});

test('a look-up that fails can be caught, and leaves the container whole', async () => {
  const files = app(`let tries = 0;
    @Component() @Lazy() class Flaky { constructor() { if (++tries === 1) throw new Error('first'); } }
    @Component() class Patient {
      constructor(context: ApplicationContext) {
        try { context.getBean('flaky'); } catch { console.log('again'); }
        console.log(context.getBean('flaky') instanceof Flaky);
      }
    }`);

  expect(await outputOf(files)).toEqual(['again', 'true']);
});

test('a lazy injection point reaches #private fields, and a new prototype each time', async () => {
  const files = app(`let made = 0;
    @Component() @Scope('prototype') class Ticket { #n = ++made; number() { return this.#n; } }
    @Component() class Desk implements CommandLineRunner {
      constructor(@Lazy() private ticket: Ticket) {}
      run() { console.log([made, this.ticket.number(), this.ticket.number()].join()); }
    }`);

  expect(await outputOf(files)).toEqual(['0,1,2']);
});

test('getBean takes a copy of a class that the caller has loaded, and a class without source', async () => {
  const context = await runSpring(
    app(`@Service() class Orders { count = 2; }
    @Component() class Adder implements BeanDefinitionRegistryPostProcessor {
      postProcessBeanDefinitionRegistry(registry) { registry.registerBeanDefinition('seen', new RootBeanDefinition(Set)); }
    }`),
  );

  expect(context.getBean(class Orders {})).toEqual({ count: 2 });
  expect(context.getBean('seen')).toEqual(new Set());
});

test('random values are drawn, and a value without a type is text', async () => {
  const context = await runSpring(
    app(`@Component() class Dice {
    @Value('\${random.int[3,4]}') side: number; @Value('\${random.uuid}') id; }`),
  );

  expect(context.getBean('dice')).toEqual({ side: 3, id: expect.stringMatching(/^[\da-f-]{36}$/) });
});

test('what the container does not support stops start-up', async () => {
  const files = app('', {
    'resources/application.properties': 'spring.config.import=vault://shop',
  });

  await expect(runSpring(files)).rejects.toMatchObject({
    problem: { code: 'unknown', severity: 'error' },
  });
});

test('a bean that closed a cycle may not be replaced afterwards', async () => {
  const files = app(`
    @Component() class Hen { @Autowired() egg: Egg; }
    @Component() class Egg { @Autowired() hen: Hen; }
    @Component() class Wrapper implements BeanPostProcessor {
      postProcessAfterInitialization(bean, name) { return name === 'hen' ? { bean } : bean; }
    }`);
  const options = { properties: { 'spring.main.allow-circular-references': 'true' } };

  await expect(runSpring(files, options)).rejects.toThrow('egg received an early reference to hen');
  expect(errorCodes(await analyzeSpring(files, options))).toEqual(['circular-dependency']);
});

test('close is not inferred where it needs an argument', async () => {
  const files =
    app(`class Door { close(force: boolean) { console.log('close'); } shutdown() { console.log('shutdown'); } }
    @Configuration() class Config { @Bean() door(): Door { return new Door(); } }`);

  expect(await outputOf(files)).toEqual(['shutdown']);
});

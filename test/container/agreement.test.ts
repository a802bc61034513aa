// Generated applications: what analysis says of each is held against what its objects see.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyze } from '../../src/analyze.js';
import { springProject } from '../support/analyze.js';
import { errorCodes } from '../support/reports.js';
import { captureLog, runFolder } from '../support/run.js';
import { seeded } from '../support/seeded.js';

const MOST_BEANS = 7;

const rarely = (value) =>
  fc.oneof({ arbitrary: fc.constant(''), weight: 4 }, { arbitrary: value, weight: 1 });
const target = fc.nat(MOST_BEANS - 1);

const need = fc.record({
  target,
  how: fc.constantFrom('parameter', 'parameter', 'field', 'sibling'),
  as: fc.constantFrom('class', 'optional', 'optional', 'role', 'list'),
  // A dependency mostly points one way, since a cycle ends start-up early.
  mayCloseCycle: rarely(fc.constant(true)),
});

const bean = fc.record({
  source: fc.constantFrom('scan', 'scan', 'method', 'method', 'import', 'selector', 'registrar'),
  isAsync: fc.boolean(),
  hasRole: fc.boolean(),
  traits: fc.subarray(['@Lazy()', '@Primary()', "@Scope('prototype')", '@Order(1)'], {
    maxLength: 2,
  }),
  condition: rarely(
    fc.oneof(
      fc.constantFrom(
        "@Profile('dev')",
        "@Profile('!dev')",
        "@ConditionalOnProperty('flag')",
        '@Conditional(Flagged)',
      ),
      target.map((index) => `@ConditionalOnMissingBean('B${index}')`),
      target.map((index) => `@ConditionalOnBean('B${index}')`),
    ),
  ),
  needs: fc.array(need, { maxLength: 3 }),
});

const application = fc.record({
  beans: fc.array(bean, { minLength: 3, maxLength: MOST_BEANS }),
  reversed: fc.boolean(),
  experimentalDecorators: fc.boolean(),
  profiles: fc.subarray(['dev']),
  flag: fc.boolean(),
  allowsCycles: fc.boolean(),
});

/** Each object logs its name and those of its needs once it is initialised, and again at its end. */
const PART = `
  interface Role {}
  abstract class Part implements BeanNameAware {
    needs = [];
    setBeanName(name) { this.name = name; }
    @PreDestroy() stop() { console.log(JSON.stringify({ stopped: this.name })); }
    report() { globalThis.parts.push(this); }
  }
  class Flagged implements Condition {
    matches(context) { return context.getEnvironment().getProperty('flag') === 'true'; }
  }`;

function needsOf(beans, index) {
  const { source, needs } = beans[index];
  return needs
    .map((each) => ({ ...each, target: each.target % beans.length }))
    .filter((each) => each.target !== index && (each.target < index || each.mayCloseCycle))
    .map((each, position) => {
      const types = {
        class: `: B${each.target}`,
        optional: `?: B${each.target}`,
        role: '?: Role',
        list: '?: Role[]',
      };
      const canCall = source === 'method' && beans[each.target].source === 'method';
      const how = each.how === 'sibling' && !canCall ? 'parameter' : each.how;
      return { ...each, how, name: `n${position}`, type: types[each.as] };
    });
}

function classOf(beans, index) {
  const { source, isAsync, hasRole, traits, condition } = beans[index];
  const needs = needsOf(beans, index);
  const fields = needs.filter(({ how }) => how === 'field');
  const parameters = source === 'method' ? [] : needs.filter(({ how }) => how === 'parameter');
  const decorators =
    source === 'method' ? [] : [source === 'scan' ? '@Component()' : '', ...traits, condition];
  return `${decorators.join(' ')} class B${index} extends Part ${hasRole ? 'implements Role' : ''} {
    ${fields.map(({ name, type }) => `@Autowired() ${name}${type};`).join('\n')}
    constructor(${parameters.map(({ name, type }) => name + type)}) { super(); this.needs.push(${parameters.map(({ name }) => name)}); }
    @PostConstruct() ${isAsync ? 'async' : ''} start() {
      ${isAsync ? 'await null;' : ''}
      this.needs.push(${fields.map(({ name }) => `this.${name}`)});
      this.report();
    }
  }`;
}

function methodOf(beans, index) {
  const { isAsync, traits, condition } = beans[index];
  const needs = needsOf(beans, index);
  const parameters = needs.filter(({ how }) => how === 'parameter');
  const calls = needs
    .filter((each) => each.how === 'sibling')
    .filter((each) => isAsync || !beans[each.target].isAsync)
    .map((each) => `${isAsync ? 'await ' : ''}this.b${each.target}()`);
  const type = isAsync ? `Promise<B${index}>` : `B${index}`;
  return `@Bean() ${traits.join(' ')} ${condition}
    ${isAsync ? 'async' : ''} b${index}(${parameters.map((each) => each.name + each.type)}): ${type} {
      const made = new B${index}();
      made.needs.push(${[...parameters.map(({ name }) => name), ...calls]});
      return made;
    }`;
}

function filesOf({ beans, reversed, experimentalDecorators }) {
  const indexes = reversed ? [...beans.keys()].reverse() : [...beans.keys()];
  const from = (source) => indexes.filter((index) => beans[index].source === source);
  const classes = (source) => from(source).map((index) => `B${index}`);
  const registrations = from('registrar').map(
    (index) => `registry.registerBeanDefinition('b${index}', new RootBeanDefinition(B${index}));`,
  );
  return {
    'tsconfig.json': JSON.stringify({
      compilerOptions: { target: 'ES2022', experimentalDecorators },
    }),
    'src/app.ts': `import type { BeanNameAware } from 'beanscope'; ${PART}
      ${indexes.map((index) => classOf(beans, index)).join('\n')}
      class Selector implements ImportSelector { selectImports() { return [${classes('selector')}]; } }
      class Registrar implements ImportBeanDefinitionRegistrar {
        registerBeanDefinitions(metadata, registry) { ${registrations.join('\n')} }
      }
      @SpringBootApplication() @Import(${['Selector', 'Registrar', ...classes('import')]})
      export class App { ${from('method')
        .map((index) => methodOf(beans, index))
        .join('\n')} }`,
  };
}

const asSet = (names) => [...new Set(names)].sort();

/** Says whether it started. */
async function compare(generated, lines) {
  const root = springProject(filesOf(generated));
  const properties = {
    flag: String(generated.flag),
    'spring.main.allow-circular-references': String(generated.allowsCycles),
  };
  const options = { env: {}, profiles: generated.profiles, properties };
  const report = await analyze(root, options);
  const parts = (globalThis.parts = []);

  const context = await runFolder(root, options).catch((error) => error);

  if (context instanceof Error) {
    expect(context.problem?.code).toBe(errorCodes(report)[0]);
    return false;
  }
  expect(errorCodes(report)).toEqual([]);
  expect(context.getBeanDefinitionNames()).toEqual(report.beans.map(({ name }) => name));
  const described = new Map(report.beans.map((each) => [each.name, each]));
  const singletons = parts.filter(({ name }) => described.get(name).scope === 'singleton');
  expect(['app', ...singletons.map(({ name }) => name)]).toEqual(report.creationOrder);
  for (const { name, needs } of parts) {
    const injected = needs.flat().flatMap((each) => each?.name ?? []);
    expect(asSet(injected)).toEqual(asSet(described.get(name).dependencies.map(({ id }) => id)));
  }
  lines.length = 0;
  await context.close();
  expect(lines.map((line) => JSON.parse(line).stopped)).toEqual(report.destructionOrder);
  return true;
}

test('the container has the beans, order and wiring that the report gives, or its error', async () => {
  const lines = captureLog();
  const started = [];

  await fc.assert(
    fc.asyncProperty(
      application,
      async (generated) => void started.push(await compare(generated, lines)),
    ),
    seeded(120),
  );

  // Both outcomes have to be well represented for the comparison to mean anything.
  const share = started.filter(Boolean).length / started.length;
  expect(share).toBeGreaterThan(0.5);
  expect(share).toBeLessThan(0.95);
}, 600_000);

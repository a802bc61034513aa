// A NestJS token may contain `#`, which in a qualified name ends the path.
import { describe, expect, test } from 'vitest';
import { described } from '../conformance/recorded.js';
import { nestProject } from '../support/analyze.js';
import { beans } from '../support/beans.js';
import { inTerminal } from '../support/terminal.js';

const PROJECT = described('token-with-a-hash-is-shown-whole');

const injecting = (token) =>
  nestProject({
    'src/app.module.ts': `
      @Injectable() class Orders { constructor(@Inject('${token}') store: object) {} }
      @Module({ providers: [
        { provide: '${token}', useValue: {} },
        Orders,
        ...(process.env.QUEUE ? [{ provide: 'Queue#spare', useValue: {} }] : []),
      ] })
      export class AppModule {}`,
  });

describe('a token with a # is shown whole', () => {
  test('in list', () => {
    expect(beans('list', PROJECT).stdout.match(/^\S*primary/gm)).toEqual([
      'Cache#primary',
      'Database#primary',
    ]);
  });

  test('in graph', () => {
    const { stdout } = beans('graph', PROJECT, '--of', 'beans', '--format', 'dot');

    expect(stdout.match(/[\w#]*primary/g)).toEqual(['Cache#primary', 'Database#primary']);
  });

  test('in explain', () => {
    expect(beans('explain', injecting('Cache#primary')).stdout).toContain('Orders ← Cache#primary');
  });

  test('in why, for a bean and for its module', () => {
    expect(beans('why', 'Cache#primary', PROJECT).stdout).toMatch(/^Cache#primary exists in App/);
    expect(beans('why', 'AppModule', PROJECT).stdout).toMatch(
      /Declares +Cache#primary, Database#primary\n/,
    );
  });

  test('in why, for a dependency and for an absent bean', () => {
    const root = injecting('Cache#primary');

    expect(beans('why', 'Orders', root).stdout).toMatch(/Needs +Cache#primary \(/);
    expect(beans('why', 'Queue#spare', root).stdout).toMatch(/^Queue#spare does not exist/);
  });

  test('in the suggestions of why', () => {
    expect(beans('why', 'primary', PROJECT)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('Did you mean Cache#primary or Database#primary?'),
    });
  });

  test('in diff, which tells apart two tokens with the same ending', () => {
    const { stdout } = beans('diff', injecting('Cache#primary'), injecting('Database#primary'));

    expect(stdout).toContain('Beans: 1 added, 1 removed, 1 rewired\n');
    expect(stdout).toContain('+ Database#primary in AppModule');
    expect(stdout).toContain('- Cache#primary in AppModule');
    expect(stdout).toContain('Cache#primary → Database#primary');
  });

  test('in step', async () => {
    const step = inTerminal(['bin/beans.js', 'step', injecting('Cache#primary')]);
    await step.shows('Timeline');

    step.type('G');
    await step.shows(/│ +Cache#primary in AppModule/);
    await step.shows(/It gets\s+Cache#primary\./);
    step.type('/');
    await step.shows('Type part of a name.');
    step.type('#');
    await step.shows(/Cache#primary +registered in AppModule[^]*Queue#spare +left out/);
  });
});

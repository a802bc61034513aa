// Calls into packages wait until their results are needed. That must never change the graph.
import { expect, test } from 'vitest';
import { analyzeNest } from '../support/analyze.js';

const TOOLS = `
  class Builder {
    names = [];
    add(name) { this.names.push(name); return this.names.length; }
    build() { return this.names.join('+'); }
  }
  exports.builder = () => new Builder();
  exports.describe = ({ builder }) => builder.build();
  exports.join = (list) => list.join('+');
  exports.each = (list, visit) => list.forEach(visit);
  exports.merge = (target, source) => Object.assign(target, source);
  exports.drop = (list) => list.pop();
  exports.stage = () => process.env.STAGE ?? 'none';
  exports.check = (value) => { if (!value) throw new Error('empty'); };
  exports.spin = () => { for (;;); };`;

/** The one provider is named by the expression `token`, after `code` has run. */
async function analyzed(code, token = "'fixed'") {
  return analyzeNest({
    'node_modules/tools/package.json': '{ "name": "tools" }',
    'node_modules/tools/index.js': TOOLS,
    'node_modules/settings/package.json': '{ "name": "settings" }',
    'node_modules/settings/index.js': "exports.load = () => { process.env.STAGE = 'loaded'; };",
    'src/app.module.ts': `
      import * as tools from 'tools';
      import { load } from 'settings';
      ${code}
      @Module({ providers: [{ provide: ${token}, useValue: 1 }] })
      export class AppModule {}`,
  });
}

test.each([
  ['a result that is read', "const name = tools.join(['a', 'b']);", 'name', 'a+b'],
  [
    'a result that a function returns and a field holds',
    `const make = (part) => tools.join([part, 'b']);
     class Names { first = make('a'); constructor(readonly second: string) {} }
     const names = new Names(tools.join(['c']));`,
    'names.first + names.second',
    'a+bc',
  ],
  [
    'unread calls that change their receiver',
    "const builder = tools.builder(); const one = builder.add('a'); const two = builder.add('b');",
    'builder.build()',
    'a+b',
  ],
  [
    'a call between two others on its argument',
    `const builder = tools.builder();
     const one = builder.add('a');
     const name = tools.describe({ builder });
     const two = builder.add('b');`,
    'name',
    'a',
  ],
  [
    'an argument that is changed by a later statement',
    `const builder = tools.builder();
     const one = builder.add('a');
     const name = tools.describe({ builder });
     builder.add('b');`,
    'name',
    'a',
  ],
  [
    'an array that changes after the call',
    "const parts = ['a']; const name = tools.join(parts); parts.push('b');",
    'name',
    'a',
  ],
  [
    'an unread call with a callback',
    "const parts = []; const unread = tools.each(['a', 'b'], (part) => parts.push(part));",
    "parts.join('+')",
    'a+b',
  ],
  [
    'an unread call that changes an object',
    "const options = { name: 'a' }; const unread = tools.merge(options, { name: 'b' });",
    'options.name',
    'b',
  ],
  [
    'an unread call that changes an array',
    "const parts = ['a', 'b']; const unread = tools.drop(parts);",
    "parts.join('+')",
    'a',
  ],
  [
    'a callback that changes a class, or the result of another call',
    `class Names { static all = []; }
     const builder = tools.builder();
     const one = tools.each(['a'], (part) => Names.all.push(part));
     const two = tools.each(['b'], (part) => builder.add(part));`,
    'Names.all[0] + builder.build()',
    'ab',
  ],
  [
    'a variable that is set after the call',
    "const name = tools.stage(); process.env.STAGE = 'late';",
    'name',
    'none',
  ],
  ['an unread call that sets a variable', 'const unread = load();', 'process.env.STAGE', 'loaded'],
  [
    'a call that throws inside a try',
    "let name = 'a'; try { const unread = tools.check(''); } catch { name = 'b'; }",
    'name',
    'b',
  ],
])('%s', async (_, code, token, expected) => {
  const { beans } = await analyzed(code, token);

  expect(beans.map(({ name, unknown }) => [name, unknown])).toEqual([[expected, undefined]]);
});

test('an unread call that refuses a variable is still reported', async () => {
  const { problems } = await analyzed('const unread = tools.check(process.env.SECRET);');

  expect(problems.map(({ code }) => code)).toEqual(['start-up-throws']);
});

test('calls whose results are never read use none of the budget', async () => {
  const calls = Array.from({ length: 3000 }, (_, index) => `const unread${index} = tools.spin();`);
  const { problems } = await analyzed(calls.join('\n'));

  expect(problems).toEqual([]);
});

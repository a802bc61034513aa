// Which files count as users of a provider that no module lists.
import { expect, test } from 'vitest';
import { analyzeNest } from '../support/analyze.js';

const unregisteredIn = async (files) => {
  const { problems } = await analyzeNest({
    'src/app.module.ts': '@Module({}) export class AppModule {}',
    'src/stray.ts': '@Injectable() export class Stray {}',
    ...files,
  });
  return problems.filter(({ code }) => code === 'unregistered-provider').map(({ key }) => key[1]);
};

test.each([
  ['its own name', `export * from './stray';`, `import { Stray as used }`],
  ['a new name', `export { Stray as Kept } from './stray';`, `import { Kept as used }`],
  ['the default name', `export { Stray as default } from './stray';`, `import used`],
  ['a namespace', `export * as all from './stray';`, `import { all as used }`],
])('a spec uses a class that a barrel exports under %s', async (_, barrel, clause) => {
  const files = { 'src/z-barrel.ts': barrel };
  const spec = `${clause} from './z-barrel'; console.log(used);`;

  expect(await unregisteredIn(files)).toEqual(['Stray']);
  expect(await unregisteredIn({ ...files, 'src/a.spec.ts': spec })).toEqual([]);
});

test('a class may be renamed twice, in files that are searched after its user', async () => {
  const files = {
    'src/a.ts': `import { Third } from './b'; console.log(Third);`,
    'src/b.ts': `export { Second as Third } from './c';`,
    'src/c.ts': `export { Stray as Second } from './stray';`,
  };

  expect(await unregisteredIn(files)).toEqual([]);
});

// Problems, conditions and the slider, in a real browser.
import { describe, expect, test } from 'vitest';
import { nestProject, springProject } from '../support/analyze.js';
import { sample } from '../support/beans.js';
import { eventually, useBrowser, writePage } from '../support/browser.js';

const visit = useBrowser();

async function selectProblem(root, code) {
  const view = await visit(writePage(root));
  await view.page.getByRole('button', { name: 'Problems' }).click();
  await view.page.getByRole('list', { name: 'Problems' }).getByRole('link', { name: code }).click();
  await view.page.getByRole('heading', { name: code }).waitFor();
  const marked = view.page.locator('.highlight');
  return {
    ...view,
    keys: () => marked.locator('.node').evaluateAll((all) => all.map(({ dataset }) => dataset.key)),
    labels: (kind = '') => marked.locator(`.edge${kind} text`).allTextContents(),
  };
}

describe('a problem shows', () => {
  test('a cycle of configuration classes', async () => {
    const { keys, labels, page } = await selectProblem(
      sample('circular-import'),
      'circular-import',
    );

    expect(await keys()).toEqual([
      'module:lib/web-config#WebConfig',
      'module:lib/security-config#SecurityConfig',
      'module:lib/audit-config#AuditConfig',
    ]);
    expect(await labels()).toEqual(['@Import', '@Import', '@EnableWeb → @Import']);
    await page.getByText('The application does not start: it has 1 error.').waitFor();
  });

  test('a cycle of files', async () => {
    const { nodes, labels } = await selectProblem(sample('circular-import'), 'file-cycle');

    expect(await nodes()).toContain('lib/enable-web.ts');
    expect(await labels()).toHaveLength(4);
  });

  test('a cycle of providers, and not their namesakes', async () => {
    const root = nestProject({
      'src/app.module.ts': `
        @Module({ providers: [{ provide: 'A', useValue: 1 }] }) class Other {}
        @Injectable() class A { constructor(@Inject('B') b) {} }
        @Injectable() class B { constructor(@Inject('A') a) {} }
        @Module({
          imports: [Other],
          providers: [{ provide: 'A', useClass: A }, { provide: 'B', useClass: B }],
        })
        export class AppModule {}`,
    });
    const { keys } = await selectProblem(root, 'circular-dependency');

    expect((await keys()).sort()).toEqual(['bean:A@AppModule', 'bean:B@AppModule']);
  });

  test('the missing link to a provider that is not exported', async () => {
    const root = nestProject({
      'src/app.module.ts': `
        @Injectable() class Users {}
        @Injectable() class Orders { constructor(users: Users) {} }
        @Module({ providers: [Users] }) class UsersModule {}
        @Module({ imports: [UsersModule], providers: [Orders] }) export class AppModule {}`,
    });
    const { keys, labels, section, node, tags } = await selectProblem(root, 'missing-dependency');

    expect(await keys()).toEqual([
      'bean:Orders@AppModule',
      'problem:missing-dependency:not-exported:UsersModule:Users/Users',
      'bean:Users@UsersModule',
    ]);
    expect(await labels('.broken')).toEqual(['constructor parameter users']);
    expect(await section('What to do')).toContain('Add Users to the exports of UsersModule');

    await node('bean:Orders@AppModule').click();

    await eventually(tags).toMatchObject({ Orders: 'selected', Users: 'dependency' });
    expect(await section('Problems')).toContain('missing-dependency');
  });

  test('the missing link to a bean that a condition leaves out', async () => {
    const root = springProject({
      'src/app.ts': `
        @SpringBootApplication() export class App {}
        @Component() @Profile('prod') export class Mail {}
        @Component() export class Orders { constructor(mail: Mail) {} }`,
    });
    const { keys } = await selectProblem(root, 'missing-dependency');

    expect(await keys()).toEqual([
      'bean:orders',
      'problem:missing-dependency:type:orders:Mail/Mail',
      'absent:mail',
    ]);
  });
});

test('a condition shows its evidence, and what it decides', async () => {
  const { page, section, nodes } = await visit(writePage(sample('shop')));
  await page.getByRole('button', { name: 'Conditions' }).click();
  await page.getByRole('link', { name: "@ConditionalOnProperty('mail.host')" }).click();

  expect(await section('Evidence')).toContain('profile prod is not active');
  expect(await nodes()).toEqual(['MailAutoConfiguration', 'ShopApplication', 'smtpSender']);
});

describe('the slider', () => {
  test('shows each bean from the iteration that registers it', async () => {
    const { page, nodes, tags, hash } = await visit(writePage(sample('zoo')));
    const slider = page.getByRole('slider');
    await slider.press('Home');
    await eventually(nodes).toEqual(['app']);
    for (let count = 0; count < 3; count += 1) await slider.press('ArrowRight');
    await eventually(tags).toEqual({ farmPlanner: 'added' });
    expect(await nodes()).not.toContain('brownChicken');
    await slider.press('ArrowRight');

    await eventually(tags).toEqual({ brownChicken: 'added', whiteChicken: 'added' });
    expect(await slider.getAttribute('aria-valuetext')).toBe(
      'Iteration 4 (unordered). FarmPlanner: 2 beans added',
    );
    expect(hash()).toBe('#view=beans&at=4');
  });

  test('shows a definition until a post-processor removes it', async () => {
    const root = springProject({
      'src/app.ts': `
        @SpringBootApplication() export class App {}
        @Component() export class Legacy {}
        @Component() export class Remover implements BeanDefinitionRegistryPostProcessor {
          postProcessBeanDefinitionRegistry(registry) { registry.removeBeanDefinition('legacy'); }
          postProcessBeanFactory() {}
        }`,
    });
    const { page, tags, nodes } = await visit(writePage(root), { hash: '#view=beans&at=1' });

    expect(await tags()).toEqual({ legacy: 'added', remover: 'added' });
    expect(await page.locator('.node.absent').count()).toBe(0);
    await page.getByRole('slider').fill('3');
    await eventually(tags).toEqual({ legacy: 'removed' });
    await page.getByRole('slider').fill('4');
    await eventually(nodes).toEqual(['app', 'remover']);
  });

  test('is absent where there is no post-processor loop', async () => {
    const { page } = await visit(writePage(sample('bookshelf')));

    expect(await page.getByRole('slider').count()).toBe(0);
  });
});

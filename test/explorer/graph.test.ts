// Views, selection and search, in a real browser.
import { beforeAll, describe, expect, test } from 'vitest';
import { nestProject } from '../support/analyze.js';
import { sample } from '../support/beans.js';
import { eventually, useBrowser, writePage } from '../support/browser.js';
import { lines, writeProject } from '../support/project.js';

const visit = useBrowser();
const SHELF = "StorageModule.forShelf('books')";
const SERVICE = 'bean:BooksService@BooksModule';

describe('the bookshelf', () => {
  let file;
  beforeAll(() => void (file = writePage(sample('bookshelf'))), 120_000);

  test('starts at the modules, with libraries folded', async () => {
    const { nodes, node } = await visit(file);

    expect(await nodes()).toEqual(['@nestjs/config', 'AppModule', 'BooksModule', SHELF]);

    await node('library:@nestjs/config').dblclick();

    await eventually(nodes).toContain('ConfigHostModule');
  });

  test('a double click opens a module, even where the panel then covers it', async () => {
    const { page, nodes, node, hash } = await visit(file);
    const { x, y, width } = await node('module:StorageModule').boundingBox();
    await page.mouse.move(x + width - 20, y + 20);
    for (const clickCount of [1, 2]) {
      await page.mouse.down({ clickCount });
      await page.mouse.up({ clickCount });
      await page.locator('.panel').waitFor();
    }

    expect((await page.locator('.panel').boundingBox()).x).toBeLessThan(x + width - 20);
    await eventually(nodes).toEqual(['BOOKS_SHELF', 'BooksModule', 'ConfigService']);
    expect(hash()).toBe('#select=module:StorageModule&view=module:StorageModule');
  });

  test('a bean shows its chain, what it needs and what needs it, in words', async () => {
    const { find, tags, panel, section } = await visit(file);
    await find('booksserv');

    await eventually(tags).toEqual({
      AppModule: 'import chain',
      BooksModule: 'import chain',
      BooksService: 'selected',
      BOOKS_SHELF: 'dependency',
      BooksController: 'dependent',
    });
    expect(await panel()).toMatch(/Exists in BooksModule: singleton.*export class BooksService/s);
    expect(await section('Import chain')).toContain('providers: [BooksService]');
    expect(await section('Needed by')).toMatch(/BooksControllerconstructor parameter/);
  });

  test('among the modules, a bean is shown by the module that holds it', async () => {
    const { tags } = await visit(file, { hash: `#select=${SERVICE}&view=modules` });

    expect(await tags()).toEqual({
      AppModule: 'import chain',
      BooksModule: 'contains it',
      [SHELF]: 'dependency',
    });
  });

  test('search answers each key, and finds an absent bean', async () => {
    const { page, section } = await visit(file);
    const matches = () => page.locator('.list .name').allTextContents();
    await page.getByRole('searchbox').pressSequentially('cover');
    await eventually(matches).toEqual(['✕CoversModule', '✕CoversService']);
    await page.keyboard.type('ss');
    await eventually(matches).toEqual(['✕CoversService']);
    await page.keyboard.press('Enter');

    expect(await section('Because')).toContain('COVERS is not set');
    expect(await section('Try')).toContain('--env COVERS=');
  });

  test('the URL holds the selection, through a reload and the Back button', async () => {
    const { page, find, node, hash, panel } = await visit(file);
    await find('BooksService');
    await eventually(hash).toBe(`#select=${SERVICE}`);
    await page.reload();
    await node('bean:BooksController@BooksModule').click();
    await eventually(panel).toMatch(/^✕beanBooksController/);
    await page.goBack();

    await eventually(panel).toMatch(/^✕beanBooksService/);
  });

  test('a URL from another graph gets a notice', async () => {
    const { page, nodes } = await visit(file, { hash: '#select=bean:Gone&view=%&at=x' });

    expect(await page.getByRole('status').textContent()).toContain('bean:Gone, which is not in');
    expect(await nodes()).toContain('AppModule');
  });

  test('the keyboard alone searches, moves, opens and clears', async () => {
    const { page, hash } = await visit(file);
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    const focused = () => page.locator(':focus').getAttribute('aria-label');
    // The search box, three tabs, the list and two views come first.
    await press(...Array(8).fill('Tab'));
    expect(await focused()).toBe('Graph: All modules');
    await press('Enter');
    await page.getByRole('heading', { name: 'AppModule', level: 2 }).waitFor();
    await press('ArrowRight', 'ArrowRight', 'Enter');
    await page.getByRole('heading', { name: 'StorageModule' }).waitFor();
    await press('Enter');
    await eventually(focused).toBe(`Graph: ${SHELF}`);
    await press('Escape');
    await eventually(hash).toBe('#view=module:StorageModule');
    await press('/', ...'books');
    await page.getByRole('list', { name: 'Matches' }).waitFor();
    await press('ArrowDown', 'ArrowDown', 'Enter');

    await eventually(hash).toBe('#select=bean:BooksController@BooksModule');
  });

  test('a drag pans without selecting, and the wheel and keys zoom', async () => {
    const { page, node, hash } = await visit(file);
    const box = () => node('module:AppModule').boundingBox();
    const start = await box();
    await page.mouse.move(start.x + 10, start.y + 10);
    await page.mouse.down();
    await page.mouse.move(start.x + 10, start.y + 110, { steps: 3 });
    await page.mouse.up();
    expect((await box()).y).toBeCloseTo(start.y + 100, 0);
    await page.mouse.wheel(0, -300);
    await eventually(async () => (await box()).width).toBeGreaterThan(start.width * 1.2);
    await page.locator('.graph').press('0');

    expect((await box()).y).toBeCloseTo(start.y, 0);
    expect(hash()).toBe('');
  });

  test('a narrow window puts the graph below the lists, at full width', async () => {
    const viewport = { width: 600, height: 900 };
    const { page } = await visit(file, { viewport, hash: `#select=${SERVICE}` });

    expect(await page.locator('.graph').boundingBox()).toMatchObject({ x: 0, width: 600 });
  });

  test.each([
    ['light', 'rgb(255, 255, 255)'],
    ['dark', 'rgb(24, 28, 36)'],
  ])('it follows the %s colour scheme', async (colorScheme, colour) => {
    const { page } = await visit(file, { colorScheme });
    const background = (body) =>
      body.ownerDocument.defaultView.getComputedStyle(body).backgroundColor;

    expect(await page.locator('body').evaluate(background)).toBe(colour);
  });
});

test('two beans of one name stay apart', async () => {
  const root = nestProject({
    'src/app.module.ts': `
      @Injectable() class Cache {}
      @Injectable() class Users { constructor(cache: Cache) {} }
      @Module({ providers: [Cache, Users] }) class UsersModule {}
      @Module({ imports: [UsersModule], providers: [Cache] }) export class AppModule {}`,
  });
  const { page, section } = await visit(writePage(root));
  await page.getByRole('searchbox').fill('Cache');

  await page.getByRole('link', { name: 'Cache bean · AppModule' }).click();
  await eventually(() => section('Needed by')).toContain('no other bean');
  await page.getByRole('link', { name: 'Cache bean · UsersModule' }).click();
  await eventually(() => section('Needed by')).toContain('Usersconstructor parameter cache');
});

test('several bindings of one token are told apart by their classes', async () => {
  const root = writeProject({
    'package.json': '{ "dependencies": { "inversify": "6.2.2" } }',
    'src/main.ts': `
      import { Container, injectable } from 'inversify';
      @injectable() class Pause {}
      @injectable() class Skip {}
      const container = new Container();
      container.bind('Command').to(Pause);
      container.bind('Command').to(Skip);
      container.getAll('Command');`,
  });
  const { page } = await visit(writePage(root));
  const notes = await page.locator('.node.bean .note').allTextContents();

  expect(notes.map((note) => note.split(' in ')[0])).toEqual(['Pause', 'Skip']);
});

test("a single module of 350 beans is open at once, and draws only a selection's edges", async () => {
  const needs = (index) =>
    [0, index - 1, index >> 1, index >> 2].filter((at) => at < index && at >= 0);
  const service = (index) =>
    `@Injectable() class S${index} { constructor(${needs(index).map((at, n) => `p${n}: S${at}`)}) {} }`;
  const root = nestProject({
    'src/app.module.ts': `${lines(350, service)}
      @Module({ providers: [${lines(350, (index) => `S${index},`)}] }) export class AppModule {}`,
  });
  const { page, nodes, node, tags, find } = await visit(writePage(root));

  expect(await nodes()).toHaveLength(350);
  expect(await page.locator('.edge').count()).toBe(0);

  await node('bean:S349@AppModule').click();
  await eventually(tags).toEqual({
    S349: 'selected',
    ...Object.fromEntries(needs(349).map((at) => [`S${at}`, 'dependency'])),
  });
  expect(await page.locator('.edge').count()).toBe(4);

  await find('S0');
  await page.getByText('307 more neighbours not drawn').waitFor();
  await page.getByRole('region', { name: 'Needed by' }).getByText('Show all').click();
  await page.getByRole('link', { name: 'S349', exact: true }).waitFor();
});

import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { analyze } from '../../src/analyze.js';
import { beans } from '../support/beans.js';
import { NEST, SPRING } from '../support/every-kind.js';
import { writeFolder } from '../support/project.js';
import { beanNames } from '../support/reports.js';

const FORMS = {
  'a byte-order mark': (text) => `\uFEFF${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'UTF-16 LE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16 BE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
};

const reportOn = (path) => analyze(path, { env: {} });
const plain = () => reportOn(writeFolder(SPRING));

test('every kind of file has its say', async () => {
  const report = await plain();

  expect(
    beanNames(report)
      .map((name) => name.replace(/.*#/, ''))
      .toSorted(),
  ).toEqual(['Aliased', 'Türen', 'app', 'fromConfig', 'fromProperties', 'fromYaml', 'größe', '猫']);
  expect(report.problems).toEqual([]);
});

describe.each(Object.entries(FORMS))('with %s', (_, save) => {
  test('the report is the same', async () => {
    const files = Object.entries(SPRING).map(([path, text]) => [path, save(text)]);

    expect(await reportOn(writeFolder(Object.fromEntries(files)))).toEqual(await plain());
  });

  test('a file of variables is the same', () => {
    const root = writeFolder({ ...NEST, '.env': save('# note\nBEAN_NAME=größe\nB=2\n') });

    const { stdout } = beans('list', root, '--dotenv', join(root, '.env'), '--json');

    expect(beanNames(JSON.parse(stdout))).toEqual(['User', 'größe']);
  });
});

test.each([
  ['Latin-1', (text) => Buffer.from(text, 'latin1')],
  ['escapes', (text) => text.replace('öß', '\\u00f6\\u00DF')],
])('properties in %s give the same report', async (_, save) => {
  const saved = save(SPRING['application.properties']);

  expect(await reportOn(writeFolder({ ...SPRING, 'application.properties': saved }))).toEqual(
    await plain(),
  );
});

test('XML in the encoding that it declares gives the same report', async () => {
  const text = SPRING['beans.xml'].replace('?>', ' encoding="ISO-8859-1"?>');

  expect(
    await reportOn(writeFolder({ ...SPRING, 'beans.xml': Buffer.from(text, 'latin1') })),
  ).toEqual(await plain());
});

describe('the report is the same', () => {
  const below = (folder) =>
    join(
      writeFolder(
        Object.fromEntries(
          Object.entries(SPRING).map(([path, text]) => [`${folder}/${path}`, text]),
        ),
      ),
      folder,
    );

  test('in a folder with spaces and signs in its name', async () => {
    expect(await reportOn(below('my [new] app #1 (100%)'))).toEqual(await plain());
  });

  test('from a subfolder', async () => {
    expect(await reportOn(join(below('app'), 'src/ünï cödé'))).toEqual(await plain());
  });

  test('through a link to the project', async () => {
    const link = join(writeFolder({}), 'link');
    symlinkSync(below('app'), link, 'junction');

    expect(await reportOn(link)).toEqual(await plain());
  });

  test('with links that loop, or lead nowhere', async () => {
    const root = below('app');
    const folder = join(root, 'src/ünï cödé');
    symlinkSync(folder, join(folder, 'again'), 'junction');
    symlinkSync('itself', join(folder, 'itself'));
    symlinkSync('gone.txt', join(folder, 'dangling.txt'));

    expect(await reportOn(root)).toEqual(await plain());
  });
});

import { describe, expect, test } from 'vitest';
import { parseProperties, parseXml, parseYaml } from '../../src/source/index.js';
import { Host } from '../../src/host/index.js';
import { writeFolder } from '../support/project.js';

const values = (documents) =>
  documents.map((document) => Object.fromEntries([...document].map(([k, v]) => [k, v.value])));

function failureOf(parse) {
  try {
    parse();
  } catch ({ message, span }) {
    return { message, line: span.line };
  }
}

describe('text', () => {
  const text = 'café=ü\nb=2\n';
  const read = (file) => new Host().read(`${writeFolder({ file })}/file`).text;
  const utf16 = Buffer.from(text, 'utf16le');
  test.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${text}`)],

    ['UTF-16 LE with a mark', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['UTF-16 BE with a mark', Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
    ['UTF-16 without a mark', utf16],
    ['Latin-1', Buffer.from(text, 'latin1')],
  ])('reads the same from %s', (_, bytes) => {
    expect(read(bytes)).toBe(text);
  });

  test('keeps line endings, so that offsets match the file', () => {
    expect(read('a\r\nb\rc\n')).toBe('a\r\nb\rc\n');
  });
});

describe('properties', () => {
  test('takes every separator, escapes and continued lines', () => {
    const text = '# note\na=1\nb : 2\nc 3\nd=caf\\u00e9\ne=x,\\\n   y\nf\na=last\n';
    expect(values(parseProperties(text))).toEqual([
      { a: 'last', b: '2', c: '3', d: 'café', e: 'x,y', f: '' },
    ]);
  });

  test('splits documents, and keeps lines', () => {
    const documents = parseProperties('a=1\n#---\n\n  a=2\n');
    expect(documents.map((document) => document.get('a'))).toEqual([
      { value: '1', line: 1, column: 1, endLine: 1, endColumn: 2 },
      { value: '2', line: 4, column: 3, endLine: 4, endColumn: 4 },
    ]);
  });
});

describe('YAML', () => {
  test('flattens mappings, lists and merges', () => {
    const text =
      'base: &b { x: 1, y: 2 }\nsub:\n  <<: *b\n  y: 3\nlist: [a, { k: v }]\nnone: []\n---\nz: 1';
    expect(values(parseYaml(text))).toEqual([
      {
        'base.x': '1',
        'base.y': '2',
        'sub.x': '1',
        'sub.y': '3',
        'list[0]': 'a',
        'list[1].k': 'v',
        none: '',
      },
      { z: '1' },
    ]);
  });

  test('reads scalars as YAML 1.1 does', () => {
    const text =
      'a: on\nb: "on"\nc: No\nd: ~\ne: 010\nf: 1_000\ng: 1.50\nh: y\ni: 2024-01-01\nj: 1.0';
    expect(Object.values(values(parseYaml(text))[0])).toEqual([
      'true',
      'on',
      'false',
      '',
      '8',
      '1000',
      '1.5',
      'y',
      '2024-01-01',
      '1.0',
    ]);
  });

  test('points at the key', () => {
    expect(parseYaml('a:\n  b:\n    1\n')[0].get('a.b')).toEqual({
      value: '1',
      line: 2,
      column: 3,
      endLine: 2,
      endColumn: 4,
    });
  });

  test('refuses a duplicate key, with its line', () => {
    expect(failureOf(() => parseYaml('a: 1\na: 2\n'))).toEqual({
      message: 'Map keys must be unique',
      line: 2,
    });
  });

  test('refuses aliases that expand without bound', () => {
    const levels = Array.from({ length: 30 }, (_, n) => `l${n + 1}: &l${n + 1} [*l${n}, *l${n}]`);
    const failure = failureOf(() => parseYaml(['l0: &l0 x', ...levels].join('\n')));
    expect(failure.message).toMatch(/expands past/);
  });
});

describe('XML', () => {
  test('gives elements with their places, without comments', () => {
    const root = parseXml('<beans>\n  <!-- <bean/> -->\n  <c:scan a="x &amp; y"/>\n</beans>');
    expect(root.children).toMatchObject([
      {
        tag: 'c:scan',
        name: 'scan',
        attributes: { a: 'x & y' },
        span: { line: 3, column: 3, endLine: 3, endColumn: 10 },
      },
    ]);
  });

  test('refuses a tag that is not closed, with its line', () => {
    expect(failureOf(() => parseXml('<beans>\n<bean>\n</beans>'))).toEqual({
      message: 'Missing end tag for element bean',
      line: 3,
    });
  });

  test('never expands an entity of a DTD', () => {
    const text = '<!DOCTYPE b [<!ENTITY e SYSTEM "secret.txt">]><b>&e;</b>';
    expect(failureOf(() => parseXml(text)).message).toMatch(/entity isn't defined/);
  });
});

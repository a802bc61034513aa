// Generates JavaScript over a few variables. `coin()` is a boolean that the evaluator cannot know.
import fc from 'fast-check';

const LITERALS = [
  ...['0', '1', '2', '-1', '1.5', 'NaN', 'true', 'false', 'null', 'undefined'],
  ...["''", "'a'", "'b'", "'1'", "'a,b'", "' A '"],
];
const OPERATORS = '+ - * / % < <= > == != === !== && || ?? & | << ,'.split(' ');

/** `$` stands for any expression, and `#` for any statement. */
const EXPRESSIONS = [
  ...OPERATORS.map((operator) => `($ ${operator} $)`),
  ...['(!$)', '(- $)', '(typeof $)', '($ ? $ : $)', '(coin() ? $ : $)', '`${$}-${$}`'],
  ...['[$, $]', '[...list, $]', '({ a: $, b: $ })', '({ ...record, [$]: $ })'],
  ...['list.length', 'list[$]', 'list.at(-1)', 'record.a', 'record[$]', '($)?.a', '($ in record)'],
  ...['list.includes($)', 'list.indexOf($)', 'list.join($)', 'list.slice(1)', 'list.concat($)'],
  ...['list.map((x) => $)', 'list.filter((x) => $)', 'list.find((x) => $)', 'list.some((x) => $)'],
  ...['list.flatMap((x) => $)', 'list.reduce((x, y) => $, $)', 'list.toSorted()', 'list.flat()'],
  ...['Object.keys(record)', 'Object.entries(record)', 'JSON.stringify($)', 'Array.isArray($)'],
  ...['String($)', 'Number($)', 'Boolean($)', 'Math.max($, $)', 'parseInt($)'],
  ...['String($).split($)', 'String($).trim().toUpperCase()', "String($).replace(/a/g, 'x')"],
  ...['map.get($)', 'map.has($)', 'set.has($)', 'set.size', 'new Set(list).size'],
  ...['((x = $) => x)($)', '(() => { # return $; })()', 'new Box($).value', 'new Box($).twice()'],
  ...['(x = $)', 'y++', '(y ??= $)', '(x += $)', 'list.pop()', 'list.shift()'],
];
const STATEMENTS = [
  ...['x = $;', 'y = $;', 'record.a = $;', 'record[$] = $;', 'delete record.a;', 'list[0] = $;'],
  ...['list.push($);', 'list.unshift($);', 'list.reverse();', 'list.splice(1, 1, $);'],
  ...['map.set($, $);', 'map.delete($);', 'set.add($);', 'Object.assign(record, { b: $ });'],
  ...['[x, y = $] = [$, $];', '({ a: x, ...y } = record);'],
  ...['if ($) { # } else { # }', 'if (coin()) { # # }', 'if (coin()) { # } else { # }'],
  ...['if ($) return $;', 'if (coin()) return $;', 'list.slice().forEach((x) => { # });'],
  'for (let n = 0; n < 3; n++) { # if ($) continue; # }',
  'for (const x of [...list]) { # if ($) break; }',
  'for (let n = 0; n < 2 && coin(); n++) { # }',
  'switch ($) { case 1: # case [$][0]: # break; default: # }',
  'try { # if ($) throw $; # } catch { # }',
  'try { # } finally { # }',
];

const filled = (templates, parts) =>
  fc
    .oneof(
      ...templates.map((template) =>
        fc.tuple(
          ...template.split(/(\$(?!\{)|#)/).map((piece) => parts[piece] ?? fc.constant(piece)),
        ),
      ),
    )
    .map((pieces) => pieces.join(''));

const { statement } = fc.letrec((tie) => {
  const parts = { $: tie('expression'), '#': tie('statement') };
  const depth = { depthIdentifier: 'program', maxDepth: 4 };
  return {
    expression: fc.oneof(
      depth,
      fc.constantFrom(...LITERALS, 'x', 'y', 'x', 'y', 'coin()'),
      filled(EXPRESSIONS, parts),
    ),
    statement: fc.oneof(depth, fc.constant('y = x;'), {
      arbitrary: filled(STATEMENTS, parts),
      weight: 9,
    }),
  };
});

/** The body of a function. */
export const program = fc.array(statement, { minLength: 1, maxLength: 6 }).map(
  (statements) => `
    class Box { constructor(value) { this.value = value; } twice() { return [this.value, this.value]; } }
    const KEYS = [0, 1, 2, 'a', 'b', true, false, undefined];
    let x = 1, y = 'a';
    const list = [2, 'b'], record = { a: 1 }, map = new Map([[1, 'a']]), set = new Set([0]);
    ${statements.join('\n')}
    return [x, y, list, record, map.size, set.size, ...KEYS.flatMap((key) => [map.get(key), set.has(key)])];`,
);

import { knownNumber, knownText, onHost, toPrimitive } from '../operations/conversions.js';
import { get } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import { call } from '../syntax/calls.js';
import { FunctionValue, lift, type Value } from '../values/index.js';
import { iteratorOf } from './array.js';
import {
  defineConstructor,
  defineMethods,
  fromHost,
  knownElements,
  markUnmodelled,
  pureFunctions,
} from './define.js';
import type { Method, Methods } from './define.js';
import { makeRegExp, matching, matchResult, RegExpValue } from './regexp.js';

const PURE_METHODS =
  'at charAt charCodeAt codePointAt concat endsWith includes indexOf lastIndexOf localeCompare ' +
  'normalize slice startsWith substr substring toLowerCase toString toUpperCase trim trimEnd ' +
  'toLocaleLowerCase toLocaleUpperCase trimStart valueOf';

/** Runs a host method that takes a pattern or a plain string. */
function withPattern<T>(
  run: Run,
  given: Value,
  subject: string,
  use: (pattern: RegExp | string) => T,
): T {
  if (given instanceof RegExpValue) return matching(run, given, subject, use);
  const text = knownText(run, given);
  return onHost(run, () => use(text));
}

function replacing(run: Run, name: 'replace' | 'replaceAll'): Method {
  return (self, [given, replacement]) => {
    const text = knownText(run, self);
    // The matches are found first, so that no interpreted code runs under the time limit.
    const matches: unknown[][] = [];
    withPattern(run, given, text, (pattern) =>
      text[name](pattern, (...match) => `${matches.push(match)}`),
    );
    if (!(replacement instanceof FunctionValue)) {
      const template = knownText(run, replacement);
      const longest = template.includes('$') ? template.length * text.length : template.length;
      if (matches.length * longest > text.length * 64) {
        run.budget.allocate('string', matches.length * longest);
      }
      return fromHost(
        run,
        withPattern(run, given, text, (pattern) => text[name](pattern, template)),
      );
    }
    const parts = matches.map((match) => {
      const args = match.map((part) => (part === text ? text : fromHost(run, part)));
      return knownText(run, call(run, replacement, undefined, args));
    });
    run.budget.allocate(
      'string',
      parts.reduce((sum, part) => sum + part.length, text.length),
    );
    return withPattern(run, given, text, (pattern) =>
      text[name](pattern, () => parts.shift() ?? ''),
    );
  };
}

function patternMethods(run: Run): Methods {
  const asRegExp = (given: Value, flags: string): RegExpValue =>
    given instanceof RegExpValue ? given : makeRegExp(run, knownText(run, given ?? ''), flags);
  return {
    replace: replacing(run, 'replace'),
    replaceAll: replacing(run, 'replaceAll'),
    split: (self, [separator, limit]) => {
      const text = knownText(run, self);
      const most = limit === undefined ? undefined : knownNumber(run, limit);
      if (separator === undefined) return run.create.array(most === 0 ? [] : [text]);
      return run.create.array(
        withPattern(run, separator, text, (pattern) => text.split(pattern, most)),
      );
    },
    search: (self, [given]) => {
      const text = knownText(run, self);
      return matching(run, asRegExp(given, ''), text, (pattern) => text.search(pattern));
    },
    match: (self, [given]) => {
      const text = knownText(run, self);
      return matchResult(
        run,
        matching(run, asRegExp(given, ''), text, (pattern) => text.match(pattern)),
      );
    },
    matchAll: (self, [given]) => {
      const text = knownText(run, self);
      const all = matching(run, asRegExp(given, 'g'), text, (pattern) => [
        ...text.matchAll(pattern),
      ]);
      return iteratorOf(
        run,
        all.map((match) => matchResult(run, match)),
      );
    },
  };
}

function growingMethods(run: Run): Methods {
  const padding =
    (name: 'padStart' | 'padEnd'): Method =>
    (self, [length, filler]) => {
      const wanted = knownNumber(run, length);
      run.budget.allocate('string', wanted);
      return knownText(run, self)[name](
        wanted,
        knownText(run, filler === undefined ? ' ' : filler),
      );
    };
  return {
    padStart: padding('padStart'),
    padEnd: padding('padEnd'),
    repeat: (self, [count]) => {
      const text = knownText(run, self);
      const times = knownNumber(run, count);
      run.budget.allocate('string', Math.max(0, text.length * times));
      return onHost(run, () => text.repeat(times));
    },
  };
}

export function installString(run: Run): Value {
  const { string: prototype } = run.realm;
  const constructor = defineConstructor(run, 'String', prototype, {
    invoke: (_, args) =>
      args.length === 0 ? '' : lift(toPrimitive(run, args[0], 'string'), String),
    construct: () => run.cursor.unsupported('`new` on a primitive type'),
  });
  defineMethods(run, constructor, {
    ...pureFunctions(run, String, 'fromCharCode fromCodePoint', 'none'),
    raw: (_, [strings, ...values]) => {
      const raw = knownElements(run, get(run, strings, 'raw')).map((part) => knownText(run, part));
      return fromHost(run, String.raw({ raw }, ...values.map((value) => knownText(run, value))));
    },
  });
  defineMethods(run, prototype, {
    ...pureFunctions(run, String.prototype, PURE_METHODS, 'self'),
    ...patternMethods(run),
    ...growingMethods(run),
    [Symbol.iterator]: (self) => iteratorOf(run, [...knownText(run, self)]),
  });
  markUnmodelled(constructor, String, 'String');
  markUnmodelled(prototype, String.prototype, 'String.prototype');
  return constructor;
}

import { call } from '../syntax/calls.js';
import { knownNumber, knownText, onHost, toPrimitive } from '../operations/conversions.js';
import type { Interpreter } from '../run/run.js';
import { get } from '../operations/properties.js';
import { FunctionValue, lift, type Value } from '../values/index.js';
import { iteratorOf } from './array.js';
import {
  defineConstructor,
  defineMethods,
  markUnmodelled,
  fromHost,
  knownElements,
} from './define.js';
import { pureFunctions, type Method, type Methods } from './define.js';
import { makeRegExp, matching, matchResult, RegExpValue } from './regexp.js';

const PURE_METHODS =
  'at charAt charCodeAt codePointAt concat endsWith includes indexOf lastIndexOf localeCompare ' +
  'normalize slice startsWith substr substring toLowerCase toString toUpperCase trim trimEnd ' +
  'toLocaleLowerCase toLocaleUpperCase trimStart valueOf';

/** Runs a host method that takes a pattern or a plain string. */
function withPattern<T>(
  vm: Interpreter,
  given: Value,
  subject: string,
  use: (pattern: RegExp | string) => T,
): T {
  if (given instanceof RegExpValue) return matching(vm, given, subject, use);
  const text = knownText(vm, given);
  return onHost(vm, () => use(text));
}

function replacing(vm: Interpreter, name: 'replace' | 'replaceAll'): Method {
  return (self, [given, replacement]) => {
    const text = knownText(vm, self);
    // The matches are found first, so that no interpreted code runs under the time limit.
    const matches: unknown[][] = [];
    withPattern(vm, given, text, (pattern) =>
      text[name](pattern, (...match) => `${matches.push(match)}`),
    );
    if (!(replacement instanceof FunctionValue)) {
      const template = knownText(vm, replacement);
      const longest = template.includes('$') ? template.length * text.length : template.length;
      if (matches.length * longest > text.length * 64) {
        vm.allocate('string', matches.length * longest);
      }
      return fromHost(
        vm,
        withPattern(vm, given, text, (pattern) => text[name](pattern, template)),
      );
    }
    const parts = matches.map((match) => {
      const args = match.map((part) => (part === text ? text : fromHost(vm, part)));
      return knownText(vm, call(vm, replacement, undefined, args));
    });
    vm.allocate(
      'string',
      parts.reduce((sum, part) => sum + part.length, text.length),
    );
    return withPattern(vm, given, text, (pattern) =>
      text[name](pattern, () => parts.shift() ?? ''),
    );
  };
}

function patternMethods(vm: Interpreter): Methods {
  const asRegExp = (given: Value, flags: string): RegExpValue =>
    given instanceof RegExpValue ? given : makeRegExp(vm, knownText(vm, given ?? ''), flags);
  return {
    replace: replacing(vm, 'replace'),
    replaceAll: replacing(vm, 'replaceAll'),
    split: (self, [separator, limit]) => {
      const text = knownText(vm, self);
      const most = limit === undefined ? undefined : knownNumber(vm, limit);
      if (separator === undefined) return vm.array(most === 0 ? [] : [text]);
      return vm.array(withPattern(vm, separator, text, (pattern) => text.split(pattern, most)));
    },
    search: (self, [given]) => {
      const text = knownText(vm, self);
      return matching(vm, asRegExp(given, ''), text, (pattern) => text.search(pattern));
    },
    match: (self, [given]) => {
      const text = knownText(vm, self);
      return matchResult(
        vm,
        matching(vm, asRegExp(given, ''), text, (pattern) => text.match(pattern)),
      );
    },
    matchAll: (self, [given]) => {
      const text = knownText(vm, self);
      const all = matching(vm, asRegExp(given, 'g'), text, (pattern) => [
        ...text.matchAll(pattern),
      ]);
      return iteratorOf(
        vm,
        all.map((match) => matchResult(vm, match)),
      );
    },
  };
}

function growingMethods(vm: Interpreter): Methods {
  const padding =
    (name: 'padStart' | 'padEnd'): Method =>
    (self, [length, filler]) => {
      const wanted = knownNumber(vm, length);
      vm.allocate('string', wanted);
      return knownText(vm, self)[name](wanted, knownText(vm, filler === undefined ? ' ' : filler));
    };
  return {
    padStart: padding('padStart'),
    padEnd: padding('padEnd'),
    repeat: (self, [count]) => {
      const text = knownText(vm, self);
      const times = knownNumber(vm, count);
      vm.allocate('string', Math.max(0, text.length * times));
      return onHost(vm, () => text.repeat(times));
    },
  };
}

export function installString(vm: Interpreter): Value {
  const { string: prototype } = vm.realm;
  const constructor = defineConstructor(vm, 'String', prototype, {
    invoke: (_, args) =>
      args.length === 0 ? '' : lift(toPrimitive(vm, args[0], 'string'), String),
    construct: () => vm.unsupported('boxed primitives'),
  });
  defineMethods(vm, constructor, {
    ...pureFunctions(vm, String, 'fromCharCode fromCodePoint', 'none'),
    raw: (_, [strings, ...values]) => {
      const raw = knownElements(vm, get(vm, strings, 'raw')).map((part) => knownText(vm, part));
      return fromHost(vm, String.raw({ raw }, ...values.map((value) => knownText(vm, value))));
    },
  });
  defineMethods(vm, prototype, {
    ...pureFunctions(vm, String.prototype, PURE_METHODS, 'self'),
    ...patternMethods(vm),
    ...growingMethods(vm),
    [Symbol.iterator]: (self) => iteratorOf(vm, [...knownText(vm, self)]),
  });
  markUnmodelled(constructor, String, 'String');
  markUnmodelled(prototype, String.prototype, 'String.prototype');
  return constructor;
}

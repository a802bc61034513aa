// The functions of `node:util` that libraries use to inspect values.
import dotenv from 'dotenv';
import { fromHost, type Method, type Methods } from '../builtins/define.js';
import { RegExpValue } from '../builtins/regexp.js';
import { known, knownObject, knownText } from '../operations/conversions.js';
import { get } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import { Undecided } from '../run/signals.js';
import { CollectionValue, isPrimitive, ProxyValue, type ObjectValue } from '../values/index.js';

/** The evaluator creates no value of these kinds, except as an unknown or through a subclass. */
const UNMODELLED_KINDS = ['isArrayBuffer', 'isDate', 'isTypedArray', 'isUint8Array'];

/** A test of a value's kind, which is false for every primitive. */
function kindTest(run: Run, test: (object: ObjectValue) => boolean): Method {
  return (_, [value]) => !isPrimitive(known(value)) && test(knownObject(run, value));
}

/** A test for a kind such as `Buffer`. Only an instance of an unknown class can be one. */
export function unmodelledKindTest(run: Run): Method {
  return kindTest(run, (object) => {
    for (let link = object.prototype; link; link = link.prototype) {
      if (link.unknownProperties) throw new Undecided(link.unknownProperties);
    }
    return false;
  });
}

/** `util.types`. */
export function typeTests(run: Run): Methods {
  const isCollection = (kind: string): Method =>
    kindTest(run, (object) => object instanceof CollectionValue && object.kind === kind);
  return {
    ...Object.fromEntries(UNMODELLED_KINDS.map((name) => [name, unmodelledKindTest(run)])),
    isMap: isCollection('Map'),
    isSet: isCollection('Set'),
    isProxy: kindTest(run, (object) => object instanceof ProxyValue),
    isRegExp: kindTest(run, (object) => object instanceof RegExpValue),
  };
}

export function utilFunctions(run: Run): Methods {
  return {
    parseEnv: (_, [text]) => fromHost(run, dotenv.parse(knownText(run, text))),
    deprecate: (_, [wrapped]) => wrapped,
    inherits: (_, [child, parent]) => {
      const prototype = knownObject(run, get(run, child, 'prototype'));
      prototype.setPrototype(knownObject(run, get(run, parent, 'prototype')));
      knownObject(run, child).put('super_', parent, false);
      return undefined;
    },
  };
}

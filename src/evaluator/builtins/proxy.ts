import { callUnknown } from '../branching/escape.js';
import { knownObject } from '../operations/conversions.js';
import { has } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import {
  ArrayValue,
  FunctionValue,
  ProxyValue,
  UnknownObject,
  type Value,
} from '../values/index.js';
import { markUnmodelled } from './define.js';

const OTHER_TRAPS = (
  'defineProperty deleteProperty getOwnPropertyDescriptor getPrototypeOf isExtensible ownKeys ' +
  'preventExtensions setPrototypeOf'
).split(' ');

export function installProxy(run: Run): Value {
  const construct = (args: Value[]): Value => {
    const target = knownObject(run, args[0]);
    const handler = knownObject(run, args[1]);
    const isModelled =
      !(target instanceof FunctionValue || target instanceof ArrayValue) &&
      OTHER_TRAPS.every((trap) => has(run, handler, trap) === false);
    if (isModelled) return new ProxyValue(target, handler);
    const { cause } = run.cursor.unsupported('this kind of Proxy');
    return new UnknownObject(callUnknown(run, cause, args).cause);
  };
  const constructor = run.create.native('Proxy', { construct });
  markUnmodelled(constructor, Proxy, 'Proxy');
  return constructor;
}

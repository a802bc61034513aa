// `URL`, and the functions of `node:url` that convert file URLs.
import { fileURLToPath, pathToFileURL } from 'node:url';
import { toPosix } from '../../host/index.js';
import {
  defineConstructor,
  defineGetter,
  defineMethods,
  fromHost,
  markUnmodelled,
  receiverOf,
} from '../builtins/define.js';
import type { Method, Methods } from '../builtins/define.js';
import { known, knownText, onHost } from '../operations/conversions.js';
import type { Run } from '../run/run.js';
import { Binding } from '../syntax/scope.js';
import { ObjectValue, Unknown, type Value } from '../values/index.js';
import type { WorkingFolder } from './working-folder.js';

const PARTS = 'hash host hostname href origin password pathname port protocol search username';

/** A URL is stored as its text, in a variable that a branch can undo. */
class UrlValue extends ObjectValue {
  readonly href: Binding;

  constructor(prototype: ObjectValue, href: string) {
    super(prototype.heap, prototype);
    this.safeFromUnknownCode = true;
    this.href = new Binding(this.heap, href);
  }
}

/** Applies an operation to the host's `URL`, and keeps any change that it makes. */
function operate(run: Run, self: Value, args: Value[], operation: Operation): Value {
  const { href } = receiverOf(run, self, UrlValue);
  const unknown = [href.value, ...args].find((each) => each instanceof Unknown);
  if (unknown) {
    if (args.length > 0) href.value = new Unknown(unknown.cause);
    return known(unknown);
  }
  const url = new URL(String(href.value));
  const texts = args.map((each) => knownText(run, each));
  const result = onHost(run, () => operation(url, texts));
  if (url.href !== href.value) href.value = url.href;
  return fromHost(run, result);
}

type Operation = (url: URL, args: string[]) => unknown;

function searchParamsOf(run: Run, owner: Value): Value {
  const parameters = run.create.object();
  for (const name of ['append', 'delete', 'get', 'getAll', 'has', 'set', 'toString'] as const) {
    const operation: Operation = ({ searchParams }, args) =>
      Reflect.apply(searchParams[name], searchParams, args);
    defineMethods(run, parameters, { [name]: (_, args) => operate(run, owner, args, operation) });
  }
  parameters.unknownProperties = run.cursor.unsupported('this part of URLSearchParams').cause;
  return parameters;
}

export function installUrl(run: Run): Value {
  const { url: prototype } = run.realm;
  const textsOf = (args: Value[]): [string, string?] =>
    args.filter((each) => each !== undefined).map((each) => knownText(run, each)) as [string];
  const constructor = defineConstructor(run, 'URL', prototype, {
    construct: (args, wanted) => {
      const [input, base] = textsOf(args);
      return new UrlValue(wanted, onHost(run, () => new URL(input, base)).href);
    },
  });
  for (const part of PARTS.split(' ')) {
    const read: Method = (self) => operate(run, self, [], (url) => Reflect.get(url, part));
    const write: Method = (self, args) =>
      operate(run, self, args, (url, [text]) => Reflect.set(url, part, text));
    prototype.define(part, {
      getter: run.create.native(part, { invoke: read }),
      setter: run.create.native(part, { invoke: write }),
      enumerable: true,
    });
  }
  const toText: Method = (self) => operate(run, self, [], String);
  defineGetter(run, prototype, 'searchParams', (self) => searchParamsOf(run, self));
  defineMethods(run, prototype, { toString: toText, toJSON: toText });
  defineMethods(run, constructor, {
    canParse: (_, args) => onHost(run, () => URL.canParse(...textsOf(args))),
  });
  markUnmodelled(constructor, URL, 'URL');
  return constructor;
}

export function pathOfUrl(run: Run, url: Value): string {
  const text = knownText(run, url);
  return toPosix(onHost(run, () => fileURLToPath(text)));
}

export function urlFunctions(run: Run, workingFolder: WorkingFolder): Methods {
  return {
    fileURLToPath: (_, [url]) => pathOfUrl(run, url),
    pathToFileURL: (_, [path]) => {
      const { href } = pathToFileURL(workingFolder.resolve(knownText(run, path)));
      return new UrlValue(run.realm.url, href);
    },
  };
}

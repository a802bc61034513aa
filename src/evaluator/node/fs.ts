// The functions of `node:fs` that read. Anything outside the project is unknown.
import { defineMethods, type Method, type Methods } from '../builtins/define.js';
import { promiseAfter } from '../builtins/promise.js';
import { known, knownText } from '../operations/conversions.js';
import { get, isNullish } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import { Thrown, Undecided } from '../run/signals.js';
import { runNative } from '../syntax/calls.js';
import { ObjectValue, UncertainItem, type Value } from '../values/index.js';
import type { ProjectFiles } from './project-files.js';
import { pathOfUrl } from './url.js';

const isUtf8 = (encoding: Value): boolean => /^utf-?8$/i.test(String(known(encoding)));

export class FileSystem {
  constructor(
    private readonly run: Run,
    private readonly files: ProjectFiles,
  ) {}

  synchronous(): Methods {
    const entries = Object.entries(this.readers()).map(([name, read]) => [`${name}Sync`, read]);
    const existsSync: Method = (_, [path]) => !isNullish(path) && this.kindOf(path) !== 'none';
    return { ...Object.fromEntries(entries), existsSync };
  }

  /** `node:fs/promises`. */
  asynchronous(): Methods {
    const { run } = this;
    const later =
      (read: Method): Method =>
      (self, args) =>
        promiseAfter(run, [], () => runNative(run, undefined, args, () => read(self, args)));
    return Object.fromEntries(
      Object.entries(this.readers()).map(([name, read]) => [name, later(read)]),
    );
  }

  text(path: Value): string {
    this.mustExist(path, 'open');
    const text = this.files.text(this.pathOf(path)) ?? this.unknown('the text of this file');
    this.run.budget.allocate('string', text.length);
    return text;
  }

  private readers(): Record<string, Method> {
    return {
      access: (_, [path]) => void this.mustExist(path, 'access'),
      readFile: (_, [path, options]) => this.readFile(path, options),
      readdir: (_, [path, options]) => this.readFolder(path, options),
      stat: (_, [path, options]) => {
        const isQuiet = this.option(options, 'throwIfNoEntry') === false;
        if (isQuiet && this.kindOf(path) === 'none') return undefined;
        return this.entry(this.mustExist(path, 'stat'));
      },
    };
  }

  private readFile(path: Value, options: Value): Value {
    const encoding = options instanceof ObjectValue ? this.option(options, 'encoding') : options;
    const text = this.text(path);
    if (isNullish(encoding)) return this.buffer(text);
    return isUtf8(encoding) ? text : this.unknown('a file in this encoding');
  }

  private readFolder(path: Value, options: Value): Value {
    this.mustExist(path, 'scandir');
    const folder = this.pathOf(path);
    const listing = this.option(options, 'recursive') ? undefined : this.files.namesIn(folder);
    if (!listing) return this.unknown('the list of files in this folder');
    const hasTypes = this.option(options, 'withFileTypes');
    const itemOf = (name: string): Value =>
      hasTypes ? this.entry(this.kindOf(`${folder}/${name}`), name) : name;
    const { cursor, create } = this.run;
    const cause = cursor.cause('unknown-build', 'a built application may not see its sources');
    const sources = listing.sources.map((name) => new UncertainItem(itemOf(name), cause));
    return create.array([...listing.names.map(itemOf), ...sources]);
  }

  /** A `Stats` or a `Dirent`. Sizes and times are unknown. */
  private entry(kind: string, name?: string): Value {
    const entry = this.partial({
      isFile: () => kind === 'file',
      isDirectory: () => kind === 'folder',
    });
    if (name !== undefined) entry.put('name', name);
    return entry;
  }

  /** A `Buffer` that can only be turned into its text. */
  private buffer(text: string): Value {
    const toText: Method = (_, [encoding = 'utf8']) =>
      isUtf8(encoding) ? text : this.unknown('a file in this encoding');
    return this.partial({ toString: toText, [Symbol.toPrimitive]: () => text });
  }

  private partial(methods: Methods): ObjectValue {
    const { create, cursor } = this.run;
    const object = create.object();
    defineMethods(this.run, object, methods);
    object.unknownProperties = cursor.cause('run-time', 'this is known only at run time');
    return object;
  }

  private option(options: Value, name: string): Value {
    return known(options) instanceof ObjectValue ? known(get(this.run, options, name)) : undefined;
  }

  private pathOf(given: Value): string {
    if (typeof given === 'number') return this.unknown('an open file');
    return given instanceof ObjectValue ? pathOfUrl(this.run, given) : knownText(this.run, given);
  }

  private kindOf(path: Value): string {
    return (
      this.files.kindOf(this.pathOf(path)) ?? this.unknown("a file outside the project's source")
    );
  }

  private mustExist(path: Value, operation: string): string {
    const kind = this.kindOf(path);
    if (kind !== 'none') return kind;
    const { create, cursor, project } = this.run;
    const shown = this.pathOf(path).replace(`${project.base}/`, '');
    const error = create.error(
      'Error',
      `ENOENT: no such file or directory, ${operation} '${shown}'`,
    );
    error.put('code', 'ENOENT');
    throw new Thrown(error, cursor.location());
  }

  private unknown(what: string): never {
    throw new Undecided(this.run.cursor.cause('run-time', `${what} is known only at run time`));
  }
}

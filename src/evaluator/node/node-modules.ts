// Node's own modules, modelled by hand as far as loading an application needs. The rest is unknown.
import { callUnknown } from '../branching/escape.js';
import dotenv from 'dotenv';
import type { UnknownCause } from '../../model/index.js';
import { defineMethods, type Methods } from '../builtins/define.js';
import { requireFor } from '../modules/top-level.js';
import { knownObject, knownText } from '../operations/conversions.js';
import { hasOwn } from '../operations/properties.js';
import type { NodeSettings } from '../options.js';
import type { Run } from '../run/run.js';
import { Undecided } from '../run/signals.js';
import { Unknown, type ObjectValue, type Value } from '../values/index.js';
import { asyncLocalStorage } from './async-hooks.js';
import { FileSystem } from './fs.js';
import { describeMachine, forPackages, HOST_NAME } from './machine.js';
import { pathFunctions, SEPARATORS } from './path.js';
import { ProjectFiles } from './project-files.js';
import { pathOfUrl, urlFunctions } from './url.js';
import { typeTests, utilFunctions } from './util.js';
import { WorkingFolder } from './working-folder.js';

const atRunTime = (name: string): UnknownCause => ({
  reason: 'run-time',
  message: `node:${name} is available only at run time`,
});

export class NodeModules {
  private readonly modules = new Map<string, Value>();
  private knownFolder: WorkingFolder | undefined;
  private knownFiles: FileSystem | undefined;

  constructor(private readonly run: Run) {}

  exportsOf(specifier: string): Value {
    const name = specifier.replace(/^node:/, '');
    const { heap, options } = this.run;
    if (!this.modules.has(name)) {
      const modelled = heap.journal.outside(() => options.node && this.build(name, options.node));
      this.modules.set(name, modelled ?? new Unknown(atRunTime(name)));
    }
    return this.modules.get(name);
  }

  /** Adds the members of `process` that depend on how the program is started. */
  extendProcess(process: ObjectValue, settings: NodeSettings): void {
    const { run } = this;
    defineMethods(run, process, {
      cwd: () => this.folder(settings).path,
      chdir: (_, [path]) => void this.folder(settings).change(path),
      exit: (_, [code]) => this.exit(code),
      getBuiltinModule: (_, [name]) => this.exportsOf(knownText(run, name)),
      loadEnvFile: (_, [path = '.env']) => void this.loadEnvFile(path, settings),
    });
    describeMachine(run, process);
    // Assume no command-line arguments, just as a variable that is not given is assumed unset.
    const argv = run.create.array(['node', 'main.js']);
    argv.safeFromUnknownCode = true;
    process.put('argv', argv);
    // Compiled code reads these to import the module `node:process`.
    process.put('__esModule', true, false);
    process.put('default', process, false);
  }

  /** Evaluation goes on, because the cause is often a variable that only this machine lacks. */
  private exit(code: Value): Value {
    const { run } = this;
    if (code !== undefined && code !== 0) run.errors.noteStop();
    return callUnknown(run, run.cursor.unsupported('process.exit').cause, []);
  }

  private loadEnvFile(path: Value, settings: NodeSettings): void {
    const { environment } = this.run;
    try {
      for (const [name, value] of Object.entries(dotenv.parse(this.files(settings).text(path)))) {
        if (hasOwn(environment, name) === false) environment.put(name, value);
      }
    } catch (error) {
      if (error instanceof Undecided) environment.invalidate(error.cause);
      throw error;
    }
  }

  private folder({ workingFolder }: NodeSettings): WorkingFolder {
    this.knownFolder ??= new WorkingFolder(this.run, workingFolder);
    return this.knownFolder;
  }

  private files(settings: NodeSettings): FileSystem {
    const { run } = this;
    this.knownFiles ??= new FileSystem(run, new ProjectFiles(run.project, this.folder(settings)));
    return this.knownFiles;
  }

  private build(name: string, settings: NodeSettings): Value {
    const { run } = this;
    const global = (key: string): Value => run.globals.getOwn(key)?.value;
    switch (name) {
      case 'async_hooks':
        return this.create(name, {}, { AsyncLocalStorage: asyncLocalStorage(run) });
      case 'crypto':
        return this.create(name, { randomUUID: () => settings.randomUUID() });
      case 'fs':
        return this.create(name, this.files(settings).synchronous(), {
          promises: this.exportsOf('fs/promises'),
        });
      case 'fs/promises':
        return this.create(name, this.files(settings).asynchronous());
      case 'module':
        return this.create(name, { createRequire: (_, [file]) => this.createRequire(file) });
      case 'os':
        return this.create(
          name,
          { hostname: () => forPackages(run, 'os.hostname()', HOST_NAME) },
          { EOL: '\n' },
        );
      case 'path':
        return this.create(name, pathFunctions(run, this.folder(settings)), {
          ...SEPARATORS,
          posix: this.exportsOf('path/posix'),
        });
      case 'path/posix':
        return this.create(name, pathFunctions(run, this.folder(settings)), SEPARATORS);
      case 'process':
        return knownObject(run, global('process'));
      case 'url':
        return this.create(name, urlFunctions(run, this.folder(settings)), { URL: global('URL') });
      case 'util':
        return this.create(name, utilFunctions(run), { types: this.exportsOf('util/types') });
      case 'util/types':
        return this.create(name, typeTests(run));
      default:
        return undefined;
    }
  }

  private createRequire(file: Value): Value {
    const { run } = this;
    const written = knownText(run, file);
    const path = written.startsWith('file:') ? pathOfUrl(run, written) : written;
    return requireFor(run, { file: path });
  }

  private create(name: string, methods: Methods, values: Record<string, Value> = {}): Value {
    const exports = this.run.create.object(Object.entries(values));
    for (const [key, method] of Object.entries(methods)) {
      const behaviour = typeof method === 'function' ? { invoke: method } : method;
      exports.put(key, this.run.create.native(key, behaviour));
    }
    exports.put('__esModule', true, false);
    exports.put('default', exports, false);
    exports.safeFromUnknownCode = true;
    exports.unknownProperties = atRunTime(name);
    return exports;
  }
}

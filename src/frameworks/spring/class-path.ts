import { isBuiltin } from 'node:module';
import { relative, resolve } from 'node:path';
import { isInside, toPosix } from '../../host/index.js';
import type { UnknownCause } from '../../model/index.js';
import {
  filesBelow,
  packageNameOf,
  readDependencies,
  withoutExtension,
} from '../../source/index.js';
import type { Dependencies, Package, Project } from '../../source/index.js';
import { baseOf, isPattern, patternMatcher } from './ant-patterns.js';
import { VOCABULARY } from './metadata/vocabulary-model.js';
import { UnknownValue } from './user-code/runtime.js';

const RESOURCE_FOLDERS = ['', '/resources', '/src/main/resources', '/src/resources'];
const SOURCE_ENDINGS = ['.ts', '.tsx', '.mts', '.cts', '.js', '.mjs', '.cjs'];

export interface Resource {
  path: string;
  /** The root folder of the project or package that contains the resource. */
  root: string;
}

/** The class path: the project's resource folders, followed by its `dependencies`. */
export class ClassPath {
  private cached: Dependencies | undefined;

  constructor(
    private readonly project: Project,
    /** True in a running container, which treats an uninstalled package as absent, not unknown. */
    private readonly isFinal: boolean,
  ) {}

  get dependencies(): Dependencies {
    this.cached ??= readDependencies(this.project, VOCABULARY);
    if (this.isFinal) this.cached.missing = [];
    return this.cached;
  }

  /** Set if a dependency is not installed, since that package may contain anything. */
  get gap(): UnknownCause | undefined {
    const [first] = this.dependencies.missing;
    return first && notInstalled(first);
  }

  /** Every resource of this name, in class path order. */
  findAll(name: string): Resource[] {
    const found = this.roots.flatMap((root) =>
      RESOURCE_FOLDERS.flatMap((folder) => this.filesAt(`${root}${folder}/${name}`)).map(
        (path): [string, Resource] => [path, { root, path }],
      ),
    );
    return [...new Map(found).values()];
  }

  /** Whether a `classpath:` or `file:` location is a folder. */
  hasFolder(location: string): boolean {
    const { host, root } = this.project;
    const [scheme, name = ''] = location.split(/:(.*)/s);
    const bases = this.roots.flatMap((each) =>
      RESOURCE_FOLDERS.map((folder) => `${each}${folder}/${name}`),
    );
    return (scheme === 'file' ? [name] : bases).some((path) =>
      host.isFolder(baseOf(toPosix(resolve(root, path)))),
    );
  }

  /** Lists the project's own resources in `folder`. Pass `''` or a path that ends in `/`. */
  list(folder: string): string[] {
    const { host, root } = this.project;
    return RESOURCE_FOLDERS.flatMap((base) => {
      const path = host.realpath(`${root}${base}/${folder}`);
      return host.namesIn(path, 'file').map((name) => `${path}/${name}`);
    });
  }

  /** Resolves a location: `classpath:name`, `classpath*:name`, `file:path` or a bare name. It may hold wildcards. */
  findLocation(location: string): Resource[] {
    const [, scheme, name = ''] = /^(?:(classpath\*?|file):)?(.*)$/s.exec(location) ?? [];
    const { root } = this.project;
    if (scheme === 'file') {
      return this.filesAt(toPosix(resolve(root, name))).map((path) => ({ path, root }));
    }
    const all = this.findAll(name.replace(/^\/+/, ''));
    if (scheme === 'classpath*') return all;
    return isPattern(name) ? all.filter((each) => each.root === all[0]?.root) : all.slice(0, 1);
  }

  /** Returns the `path` part of the qualified name `path#Class` for the classes in a file. */
  qualify(file: string): string {
    const owner = this.packageOf(file);
    if (owner) return `${owner.name}${withoutExtension(file.slice(owner.root.length))}`;
    return withoutExtension(toPosix(relative(this.project.root, file))).replace(
      /^.*node_modules\//,
      '',
    );
  }

  /** Finds the source file for the `path` part of a qualified name `path#Class`. */
  findSource(path: string, root = this.project.root): string | UnknownValue | undefined {
    const local = [root, this.project.root]
      .map((each) => this.sourceAt(`${each}/${path}`))
      .find(Boolean);
    return local ?? this.findInPackage(path);
  }

  /** Finds the file for `package` or `package/path`, if that package is on the class path. */
  findInPackage(path: string): string | UnknownValue | undefined {
    const name = packageNameOf(path);
    const owner = this.installed(name);
    if (!owner) {
      const missing = this.dependencies.missing.find((each) => each.name === name);
      return missing && new UnknownValue(notInstalled(missing));
    }
    const { resolver } = this.project;
    const from = `${owner.root}/package.json`;
    return (
      (path === name ? undefined : this.sourceAt(owner.root + path.slice(name.length))) ??
      resolver.implementation(path, from, 'import') ??
      resolver.implementation(`.${path.slice(name.length) || '/'}`, from, 'import')
    );
  }

  hasPackage(name: string): boolean {
    return this.isModelled(name) || this.installed(name) !== undefined;
  }

  /** Whether a package is modelled: it is always present, and its files are never read. */
  isModelled(name: string): boolean {
    return name === VOCABULARY || isBuiltin(name);
  }

  folderFrom(base: string, folder: string): string {
    return this.project.host.realpath(resolve(base, folder));
  }

  /** The real path of the file at `path`, if there is one. */
  fileAt(path: string): string | undefined {
    const { host } = this.project;
    return host.isFile(path) ? host.realpath(path) : undefined;
  }

  private get roots(): string[] {
    return [this.project.root, ...this.dependencies.installed.map(({ root }) => root)];
  }

  /** The files at a path that may hold wildcards, in name order. */
  private filesAt(path: string): string[] {
    const { host } = this.project;
    if (!isPattern(path)) return [this.fileAt(path) ?? []].flat();
    const base = host.realpath(baseOf(path));
    return filesBelow(host, base).filter(patternMatcher(base + path.slice(baseOf(path).length)));
  }

  private sourceAt(stem: string): string | undefined {
    const candidates = SOURCE_ENDINGS.map((ending) => withoutExtension(stem) + ending);
    const found = candidates.find((path) => this.project.host.isFile(path));
    return found && this.fileAt(found);
  }

  private installed(name: string): Package | undefined {
    return this.dependencies.installed.find((each) => each.name === name);
  }

  private packageOf(file: string): Package | undefined {
    const owners = this.dependencies.installed.filter(
      ({ root }) => isInside(root, file) && !isInside(root, this.project.root),
    );
    return owners.sort((a, b) => b.root.length - a.root.length)[0];
  }
}

function notInstalled({ name, location }: Dependencies['missing'][number]): UnknownCause {
  return { reason: 'unresolved-import', message: `the package ${name} is not installed`, location };
}

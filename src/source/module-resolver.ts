import { dirname, posix } from 'node:path';
import { isTypeScript } from './file-kinds.js';
import { packageNameOf } from './packages.js';
import type { Project } from './project.js';
import ts from './typescript.cjs';
import { readJson, workspacePackages } from './workspace.js';

export type ImportStyle = 'import' | 'require';

/** Resolved paths, by importing file and then by specifier. */
type ResolvedPaths = Map<string, Map<string, string | undefined>>;

export class Resolutions {
  readonly code: Record<ImportStyle, ResolvedPaths> = { import: new Map(), require: new Map() };
  readonly types: Record<ImportStyle, ResolvedPaths> = { import: new Map(), require: new Map() };
}

/**
 * The first target of the `paths` pattern with the longest matching prefix. Returns `undefined`
 * unless that pattern ends in `*`, and also if an exact pattern matches.
 */
function firstAliasTarget(
  specifier: string,
  { paths = {}, baseUrl, pathsBasePath }: ts.CompilerOptions,
): string | undefined {
  const prefixOf = (pattern: string): string => pattern.split('*')[0] ?? '';
  const patterns = Object.keys(paths).filter((each) => specifier.startsWith(prefixOf(each)));
  const [pattern] = patterns.sort((a, b) => prefixOf(b).length - prefixOf(a).length);
  const base = baseUrl ?? pathsBasePath;
  if (!pattern?.endsWith('*') || typeof base !== 'string' || Object.hasOwn(paths, specifier)) {
    return undefined;
  }
  const target = paths[pattern]?.[0]?.replace('*', () => specifier.slice(pattern.length - 1));
  return target && posix.join(base, target);
}

/** Resolves an import to the file that runs, or to the file that declares its types. */
export class ModuleResolver {
  private readonly lookUps = new Map<ts.CompilerOptions, [LookUp, LookUp]>();

  private sourceFiles: Set<string> | undefined;
  private byLowerCase: Map<string, string> | undefined;
  private readonly compilerHost: ts.ModuleResolutionHost = {
    fileExists: (path) => this.project.host.isFile(path),
    directoryExists: (path) => this.project.host.isFolder(path),
    readFile: (path) => this.project.host.read(path).text,
  };
  /** Node knows nothing of `typesVersions`, and does not run a package's TypeScript files. */
  private readonly nodeHost: ts.ModuleResolutionHost = {
    ...this.compilerHost,
    fileExists: (path) => this.project.host.isFile(path) && !this.isPublishedSource(path),
    readFile: (path) => {
      const { text } = this.project.host.read(path);
      if (!text?.includes('typesVersions')) return text;
      return JSON.stringify({ ...readJson(this.project.host, path), typesVersions: undefined });
    },
  };
  private packages: Map<string, string> | undefined;

  constructor(
    private readonly project: Project,
    private readonly resolutions: Resolutions,
  ) {}

  implementation(specifier: string, from: string, style: ImportStyle): string | undefined {
    const otherStyle = style === 'import' ? 'require' : 'import';
    const redirected = this.project.runnerBuild?.redirect(specifier) ?? [];
    return (
      redirected.map((each) => this.resolve(each, from, style, false)).find(Boolean) ??
      this.resolve(specifier, from, style, false) ??
      this.resolve(specifier, from, otherStyle, false) ??
      this.inWorkspace(specifier, from)
    );
  }

  declarations(specifier: string, from: string): string | undefined {
    return (
      this.resolve(specifier, from, 'import', true) ??
      this.resolve(specifier, from, 'require', true) ??
      this.inWorkspace(specifier, from)
    );
  }

  /** Whether a specifier names a package, rather than a file of the project by a path or an alias. */
  isPackage(specifier: string): boolean {
    const { host, options } = this.project;
    const prefixes = Object.keys(options.paths ?? {}).map((pattern) => pattern.replace(/\*$/, ''));
    const isAlias = prefixes.some((prefix) => prefix !== '' && specifier.startsWith(prefix));
    const isBelowBase =
      options.baseUrl !== undefined &&
      host.isFolder(`${options.baseUrl}/${packageNameOf(specifier)}`);
    return /^(@[\w.-]+\/)?\w/.test(specifier) && !isAlias && !isBelowBase;
  }

  /** The project file that an import would lead to if letter case did not matter. */
  ignoringCase(specifier: string, from: string): string | undefined {
    const { project } = this;
    if (this.isPackage(specifier)) return undefined;
    this.byLowerCase ??= new Map(project.sourceFiles.map((file) => [file.toLowerCase(), file]));
    const { byLowerCase } = this;
    const { options } = this.lookUpsFor(project.optionsFor(from))[0];
    const { resolvedModule } = ts.resolveModuleName(specifier, from, options, {
      fileExists: (path) => byLowerCase.has(path.toLowerCase()),
      readFile: () => undefined,
    });
    return byLowerCase.get(resolvedModule?.resolvedFileName.toLowerCase() ?? '');
  }

  private resolve(
    specifier: string,
    from: string,
    style: ImportStyle,
    forTypes: boolean,
  ): string | undefined {
    const byFile = this.resolutions[forTypes ? 'types' : 'code'][style];
    const known = byFile.get(from) ?? new Map<string, string | undefined>();
    if (known.has(specifier)) return known.get(specifier);
    // The project's `paths` do not apply to imports inside libraries.
    const given = this.project.isLibrary(from) ? NO_OPTIONS : this.project.optionsFor(from);
    const file =
      this.amongSources(specifier, from, given) ??
      this.byCompiler(specifier, from, given, style, forTypes);
    byFile.set(from, known.set(specifier, file));
    return file;
  }

  /** Fast path without disk access: the compiler's first candidate, if it is a project file. */
  private amongSources(
    specifier: string,
    from: string,
    options: ts.CompilerOptions,
  ): string | undefined {
    if (options.moduleSuffixes || options.rootDirs) return undefined;
    const stem = /^\.\.?\//.test(specifier)
      ? posix.join(dirname(from), specifier)
      : firstAliasTarget(specifier, options);
    const file = `${stem?.replace(/\.js$/, '')}.ts`;
    this.sourceFiles ??= new Set(this.project.sourceFiles);
    return stem !== undefined && this.sourceFiles.has(file) ? file : undefined;
  }

  private byCompiler(
    specifier: string,
    from: string,
    given: ts.CompilerOptions,
    style: ImportStyle,
    forTypes: boolean,
  ): string | undefined {
    const { options, cache } = this.lookUpsFor(given)[forTypes ? 1 : 0];
    const mode = style === 'import' ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS;
    const found = ts.resolveModuleName(
      specifier,
      from,
      options,
      forTypes ? this.compilerHost : this.nodeHost,
      cache,
      undefined,
      mode,
    );
    return (
      found.resolvedModule && this.project.host.realpath(found.resolvedModule.resolvedFileName)
    );
  }

  /** A workspace package is linked into `node_modules`, and its source counts as the project's. */
  private isPublishedSource(path: string): boolean {
    const { project } = this;
    if (!isTypeScript(path) || !project.isLibrary(project.host.realpath(path))) return false;
    return project.host.isFile(path.replace(/ts(x?)$/, 'js$1'));
  }

  /** The source of a workspace package that is not built, or not linked. */
  private inWorkspace(specifier: string, from: string): string | undefined {
    if (specifier.startsWith('.') || this.project.isLibrary(from)) return undefined;
    this.packages ??= workspacePackages(this.project.host, this.project.root);
    const name = packageNameOf(specifier);
    const folder = this.packages.get(name);
    if (folder === undefined) return undefined;
    const path = specifier.slice(name.length).replace(/^\/(dist|lib|build)(?=\/|$)/, '');
    return [`./src${path}`, `.${path || '/index'}`]
      .map((relative) => this.resolve(relative, `${folder}/package.json`, 'import', false))
      .find(Boolean);
  }

  /** The compiler's resolution options and caches: one pair for code, then one for types. */
  private lookUpsFor(given: ts.CompilerOptions): [LookUp, LookUp] {
    const make = (forTypes: boolean): LookUp => {
      const options: ts.CompilerOptions = {
        ...given,
        // Use the most permissive mode: rejecting an invalid import is left to the project's
        // compiler.
        module: ts.ModuleKind.Preserve,
        moduleResolution: ts.ModuleResolutionKind.Bundler,
        customConditions: ['node', ...(given.customConditions ?? [])],
        allowJs: true,
        resolveJsonModule: true,
        noDtsResolution: !forTypes,
      };
      const cache = ts.createModuleResolutionCache(this.project.root, (name) => name, options);
      // The compiler searches all folders for TypeScript before any for JavaScript. In that first
      // pass, this cache would answer with an outer copy of a package that also has a nearer one.
      cache.getFromNonRelativeNameCache = (): undefined => undefined;
      return { options, cache };
    };
    const lookUps = this.lookUps.get(given) ?? [make(false), make(true)];
    this.lookUps.set(given, lookUps);
    return lookUps;
  }
}

const NO_OPTIONS: ts.CompilerOptions = {};

interface LookUp {
  options: ts.CompilerOptions;
  cache: ts.ModuleResolutionCache;
}

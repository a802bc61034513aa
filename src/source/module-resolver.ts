import { dirname } from 'node:path';
import { ts } from 'ts-morph';
import { canonical, isFile, isFolder } from './paths.js';
import { packageNameOf } from './packages.js';
import type { Project } from './project.js';
import { tryReadText } from './text.js';
import { workspacePackages } from './workspace.js';

export type ImportStyle = 'import' | 'require';

const HOST: ts.ModuleResolutionHost = {
  fileExists: isFile,
  directoryExists: isFolder,
  readFile: tryReadText,
};

/** Finds the file behind an import: the one that runs, or the one that holds its types. */
export class ModuleResolver {
  private readonly lookUps = new Map<ts.CompilerOptions, [LookUp, LookUp]>();
  private readonly answers = new Map<string, string | undefined>();
  private packages: Map<string, string> | undefined;

  constructor(private readonly project: Project) {}

  implementation(specifier: string, from: string, style: ImportStyle): string | undefined {
    const otherStyle = style === 'import' ? 'require' : 'import';
    return (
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

  private resolve(
    specifier: string,
    from: string,
    style: ImportStyle,
    forTypes: boolean,
  ): string | undefined {
    const key = `${dirname(from)}\0${specifier}\0${style}\0${forTypes}`;
    if (this.answers.has(key)) return this.answers.get(key);
    // The project's `paths` do not reach into its libraries.
    const given = this.project.isLibrary(from) ? NO_OPTIONS : this.project.optionsFor(from);
    const { options, cache } = this.lookUpsFor(given)[forTypes ? 1 : 0];
    const mode = style === 'import' ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS;
    const found = ts.resolveModuleName(specifier, from, options, HOST, cache, undefined, mode);
    const file = found.resolvedModule && canonical(found.resolvedModule.resolvedFileName);
    this.answers.set(key, file);
    return file;
  }

  /** The source of a workspace package that is not built, or not linked. */
  private inWorkspace(specifier: string, from: string): string | undefined {
    if (specifier.startsWith('.') || this.project.isLibrary(from)) return undefined;
    this.packages ??= workspacePackages(this.project.root);
    const name = packageNameOf(specifier);
    const folder = this.packages.get(name);
    if (folder === undefined) return undefined;
    const path = specifier.slice(name.length).replace(/^\/(dist|lib|build)(?=\/|$)/, '');
    return [`./src${path}`, `.${path || '/index'}`]
      .map((relative) => this.resolve(relative, `${folder}/package.json`, 'import', false))
      .find(Boolean);
  }

  /** For the files that run, and for those with the types. */
  private lookUpsFor(given: ts.CompilerOptions): [LookUp, LookUp] {
    const make = (forTypes: boolean): LookUp => {
      const options: ts.CompilerOptions = {
        ...given,
        // The most forgiving mode, since the project's own compiler has the last word.
        module: ts.ModuleKind.Preserve,
        moduleResolution: ts.ModuleResolutionKind.Bundler,
        customConditions: ['node', ...(given.customConditions ?? [])],
        allowJs: true,
        resolveJsonModule: true,
        noDtsResolution: !forTypes,
      };
      return {
        options,
        cache: ts.createModuleResolutionCache(this.project.root, (name) => name, options),
      };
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

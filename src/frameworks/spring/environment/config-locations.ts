// Spring Boot's `StandardConfigDataLocationResolver`: the files that a config location stands for.
import { dirname, resolve } from 'node:path';
import type { Location } from '../../../model/index.js';
import type { Context } from '../context.js';

/** Lowest precedence first, here and in every list of this file. */
const ENDINGS = ['.yaml', '.yml', '.properties'];

/** One location, or a group of them that are separated by `;`. */
export interface ConfigLocation {
  text: string;
  /** Where it is written. */
  location?: Location;
  /** The file that imports it. */
  importer?: string;
}

export interface ConfigFile {
  path: string;
  /** The ending that selects its format. */
  ending: string;
}

export class ConfigLocations {
  constructor(
    private readonly context: Context,
    /** The base names of the files in a folder. */
    private readonly names: string[],
  ) {}

  /** Without `profile`, it reports what is missing or cannot be read. */
  filesOf(group: ConfigLocation, profile?: string): ConfigFile[] {
    return group.text
      .split(';')
      .flatMap((text) => this.filesOfOne({ ...group, text: text.trim() }, profile));
  }

  private filesOfOne(
    { text, location, importer }: ConfigLocation,
    profile: string | undefined,
  ): ConfigFile[] {
    const { context } = this;
    const [, optional, target = '', hint] = /^(optional:)?(.*?)(?:\[(\.\w+)\])?$/s.exec(text) ?? [];
    const ending = hint ?? ENDINGS.find((each) => target.endsWith(each)) ?? '';
    const isFolder = target.endsWith('/');
    const mayBeMissing =
      optional ||
      context.environment.peek('spring.config.on-not-found')?.value.toLowerCase() === 'ignore';
    const isFirstPass = profile === undefined;
    const [, scheme, rest] = /^(?!classpath:|file:)(\w\w+):(.*)/s.exec(target) ?? [];
    if (scheme !== undefined) {
      const isAbsent =
        scheme === 'configtree' && mayBeMissing && !context.classPath.hasFolder(`file:${rest}`);
      if (isFirstPass && !isAbsent) this.reportUnsupported(location);
      return [];
    }
    if (!isFolder && !ENDINGS.includes(ending)) {
      if (isFirstPass && !optional) this.reportUnknownFormat(target, location);
      return [];
    }
    const suffix = profile === undefined ? '' : `-${profile}`;
    const stem = hint ? target : target.slice(0, target.length - ending.length);
    const candidates = isFolder
      ? this.names.flatMap((name) =>
          ENDINGS.map((each) => [`${stem}${name}${suffix}${each}`, each]),
        )
      : [[`${stem}${suffix}${hint ? '' : ending}`, ending]];
    const files = candidates.flatMap(([name = '', format = '']) =>
      this.find(name, importer).map((path) => ({ path, ending: format })),
    );
    const exists = files.length > 0 || (isFolder && this.hasFolder(target, importer));
    if (!exists && !mayBeMissing && isFirstPass) {
      context.reportMissingResource(target, location, 'or prefix it with optional:');
    }
    return files;
  }

  private find(name: string, importer: string | undefined): string[] {
    const { classPath, project } = this.context;
    const location = located(name, importer);
    if (location.startsWith('file:')) {
      return classPath.findLocation(location).map(({ path }) => path);
    }
    // The project's own file takes the place of a dependency's file of the same name.
    const found = classPath.findLocation(location.replace(/^classpath:/, 'classpath*:'));
    const own = found.filter(({ root }) => root === project.root);
    return (own.length > 0 ? own : found.slice(0, 1)).map(({ path }) => path).reverse();
  }

  private hasFolder(name: string, importer: string | undefined): boolean {
    return this.context.classPath.hasFolder(located(name, importer));
  }

  private reportUnknownFormat(target: string, location: Location | undefined): void {
    const { context } = this;
    if (target.endsWith('.xml')) return this.reportUnsupported(location);
    context.environment.gap ??= {
      reason: 'unreadable',
      message: `${target} could not be read`,
      location,
    };
    context.report({
      code: 'missing-resource',
      key: ['format', target],
      severity: 'error',
      message: `The config location ${target} is neither a folder nor a file of a known format.`,
      help: `End a folder with /, or name the format, as in ${target}[.properties].`,
      location,
    });
  }

  private reportUnsupported(location: Location | undefined): void {
    const { context } = this;
    const message = 'only .properties and YAML files are followed in a config location';
    context.environment.gap ??= { reason: 'unsupported', message, location };
    context.reportUnknown(
      ['config-import'],
      'The contents of this import are unknown.',
      context.environment.gap,
    );
  }
}

/** A name without a scheme is relative to the file that imports it, or else is on the class path. */
function located(name: string, importer: string | undefined): string {
  if (/^(classpath|file):/.test(name)) return name;
  return importer ? `file:${resolve(dirname(importer), name)}` : `classpath:${name}`;
}

// Loads Spring Boot's application files in order of precedence, and activates their profiles.
import { dirname, resolve } from 'node:path';
import type { Settings } from '../../shared/engine.js';
import type { Context } from '../context.js';
import {
  CONFIG_FOLDERS,
  ON_PROFILE,
  parserFor,
  readDormantSources,
  sourceName,
} from './dormant-properties.js';
import { splitList } from './environment.js';
import { MalformedProfileError } from './profiles.js';
import { environmentSource, fileSource, mapSource } from './property-source.js';
import type { PropertySource, PropertyValue } from './property-source.js';

/** Highest precedence first, here and in every list below. */
const ENDINGS = ['properties', 'yml', 'yaml'];
const ACTIVE = 'spring.profiles.active';

interface Document {
  source: PropertySource;
  path: string;
}

export function prepareEnvironment(context: Context, settings: Settings): void {
  new ConfigData(context).load(settings);
}

class ConfigData {
  private readonly imported = new Set<string>();

  constructor(private readonly context: Context) {}

  load({ profiles, properties }: Settings): void {
    const { environment, trace } = this.context;
    const entries = Object.entries(properties);
    if (entries.length > 0) {
      environment.add(
        mapSource(
          '--set',
          entries.map(([key, value]) => [key, { value }]),
        ),
      );
    }
    environment.add(environmentSource(this.context.project.host.variables));
    const external = [...environment.sources];
    this.warnOfOtherLocations();

    const name = environment.find('spring.config.name')?.value ?? 'application';
    environment.readDormantSources = () => readDormantSources(this.context, name);
    const base = this.withImports(this.documentsNamed(name), (each) => !this.isConditional(each));
    // Only documents that are not profile-specific can activate profiles.
    const unconditional = base.filter((document) => !this.isConditional(document));
    environment.sources = [...external, ...unconditional.map(({ source }) => source)];
    this.activateProfiles(profiles.flatMap(splitList), Object.hasOwn(properties, ACTIVE));

    const specific = environment.effectiveProfiles
      .toReversed()
      .flatMap((profile) => this.documentsNamed(`${name}-${profile}`));
    const active = [...specific, ...base].filter((document) => this.isActive(document));
    for (const document of active) {
      if (!unconditional.includes(document)) this.reportActivationKeys(document);
    }
    const documents = this.withImports(active, (each) => !unconditional.includes(each));
    environment.sources = external;
    for (const { source } of documents.filter((each) => this.isActive(each))) {
      environment.add(source);
    }
    trace.step('profiles', `activate profiles: ${environment.effectiveProfiles.join(', ')}`);
  }

  private activateProfiles(fromFlag: string[], alsoSet: boolean): void {
    const { environment } = this.context;
    const values = (key: string, sources?: PropertySource[]): string[] =>
      environment.getList(key, sources).map(({ value }) => value);
    const included = environment.sources.flatMap((source) =>
      values('spring.profiles.include', [source]),
    );
    const configured = fromFlag.length === 0 || alsoSet ? values(ACTIVE) : [];
    const expand = (profiles: string[], found = new Set<string>()): string[] => {
      for (const profile of profiles) {
        if (found.has(profile)) continue;
        found.add(profile);
        expand(values(`spring.profiles.group.${profile}`), found);
      }
      return [...found];
    };
    environment.activeProfiles = expand([...included, ...configured, ...fromFlag]);
    const defaults = values('spring.profiles.default');
    environment.defaultProfiles = expand(defaults.length > 0 ? defaults : ['default']);
  }

  private documentsNamed(name: string): Document[] {
    const { classPath, project } = this.context;
    return CONFIG_FOLDERS.flatMap((folder) =>
      ENDINGS.flatMap((ending) => {
        const found = classPath.findAll(`${folder}${name}.${ending}`);
        // The project's own file takes the place of a dependency's file of the same name.
        const own = found.filter(({ root }) => root === project.root);
        return (own.length > 0 ? own : found.slice(0, 1)).flatMap(({ path }) => this.read(path));
      }),
    );
  }

  private read(path: string): Document[] {
    const { context } = this;
    const documents = context.readResource(path, parserFor(path));
    if (!documents) context.environment.gap ??= context.unreadable(path);
    const file = context.project.relative(path);
    return (documents ?? [])
      .map((document, index, all) => {
        const name = sourceName(file, index, all.length);
        return { path, source: fileSource(name, file, document) };
      })
      .reverse();
  }

  /**
   * Inserts the `spring.config.import` files of each document that `shouldExpand` accepts. An
   * imported file takes precedence over its importer.
   */
  private withImports(
    documents: Document[],
    shouldExpand: (document: Document) => boolean,
  ): Document[] {
    return documents.flatMap((document) => {
      if (!shouldExpand(document)) return [document];
      const imports = this.context.environment.getList('spring.config.import', [document.source]);
      const found = imports.toReversed().flatMap((each) => this.readImport(each, document));
      return [...this.withImports(found, (each) => !this.isConditional(each)), document];
    });
  }

  private readImport({ value, location }: PropertyValue, importer: Document): Document[] {
    const { context } = this;
    const target = value.replace(/^optional:/, '');
    if (!/\.(properties|ya?ml)$/.test(target) || /^(?!classpath:|file:)\w\w+:/.test(target)) {
      const message = 'only .properties and YAML files are followed in spring.config.import';
      context.environment.gap ??= { reason: 'unsupported', message, location };
      context.reportUnknown(
        ['config-import'],
        'The contents of this import are unknown.',
        context.environment.gap,
      );
      return [];
    }
    const path = target.includes(':')
      ? context.classPath.findLocation(target)[0]?.path
      : context.classPath.fileAt(resolve(dirname(importer.path), target));
    if (path === undefined && target === value) {
      context.reportMissingResource(target, location, 'or prefix it with optional:');
    }
    if (path === undefined || this.imported.has(path)) return [];
    this.imported.add(path);
    return this.read(path);
  }

  private profilesOf({ source }: Document): PropertyValue[] {
    return ON_PROFILE.flatMap((key) => this.context.environment.getList(key, [source]));
  }

  private isConditional(document: Document): boolean {
    return this.profilesOf(document).length > 0;
  }

  private isActive(document: Document): boolean {
    const expressions = this.profilesOf(document);
    try {
      const { environment } = this.context;
      return (
        expressions.length === 0 ||
        environment.acceptsProfiles(expressions.map(({ value }) => value))
      );
    } catch (error) {
      if (!(error instanceof MalformedProfileError)) throw error;
      this.context.reportMalformedProfile(error, expressions[0]?.location);
      return false;
    }
  }

  private reportActivationKeys({ source }: Document): void {
    for (const key of [ACTIVE, 'spring.profiles.include', 'spring.profiles.default']) {
      const found = source.find(key) ?? source.find(`${key}[0]`);
      if (!found) continue;
      this.context.report({
        code: 'invalid-profile',
        key: ['property', key],
        severity: 'error',
        message: `${key} cannot be set in a profile-specific file or document.`,
        help: 'Move it to the base file, or use spring.profiles.group there.',
        location: found.location,
      });
    }
  }

  private warnOfOtherLocations(): void {
    const { context } = this;
    for (const key of ['spring.config.location', 'spring.config.additional-location']) {
      if (!context.environment.find(key)) continue;
      context.environment.gap = {
        reason: 'unsupported',
        message: `beanscope does not follow ${key}`,
      };
      context.reportUnknown(
        ['config-location'],
        'Some properties are unknown.',
        context.environment.gap,
      );
    }
  }
}

// Loads Spring Boot's application files in order of precedence, and activates their profiles.
import type { Context } from '../context.js';
import { ConfigLocations, type ConfigFile, type ConfigLocation } from './config-locations.js';
import { ON_PROFILE, parserFor, readDormantSources, sourceName } from './dormant-properties.js';
import { MalformedProfileError, PROFILE_GROUPS } from './profiles.js';
import { uniform } from './property-name.js';
import { fileSource, type PropertySource, type PropertyValue } from './property-source.js';

export const ACTIVE = 'spring.profiles.active';
const IMPORT = 'spring.config.import';
const DEFAULT_LOCATION = 'optional:classpath:/;optional:classpath:/config/';

/** Each platform, with the sets of variables that show that the application runs on it. */
const CLOUD_PLATFORMS: Record<string, string[][]> = {
  cloudfoundry: [['VCAP_APPLICATION'], ['VCAP_SERVICES']],
  heroku: [['DYNO']],
  sap: [['HC_LANDSCAPE']],
  kubernetes: [['KUBERNETES_SERVICE_HOST', 'KUBERNETES_SERVICE_PORT']],
  azureappservice: [
    ['WEBSITE_SITE_NAME', 'WEBSITE_INSTANCE_ID', 'WEBSITE_RESOURCE_GROUP', 'WEBSITE_SKU'],
  ],
};

/**
 * A document, or a location that start-up begins with. What it imports takes precedence over it.
 * Lists of contributors have the highest precedence first.
 */
interface Contributor {
  source?: PropertySource;
  /** The file of a document. */
  path?: string;
  /** For a location that start-up begins with. */
  start?: ConfigLocation;
  imported: Contributor[];
}

/** What the command line says about the profiles. */
export interface ProfileFlags {
  profiles: string[];
  /** Whether they add to those of `spring.profiles.active`, rather than replace them. */
  addsToProperty: boolean;
}

export class ConfigData {
  private readonly loaded = new Set<string>();
  private readonly external: PropertySource[];
  private readonly locations: ConfigLocations;
  private readonly roots: Contributor[];
  /** Absent until the profiles are known. */
  private profiles: string[] | undefined;

  constructor(private readonly context: Context) {
    const { environment } = context;
    this.external = [...environment.sources];
    const given = this.values('spring.config.name');
    const names = given.length > 0 ? given : ['application'];
    this.locations = new ConfigLocations(context, names);
    environment.readDormantSources = () => readDormantSources(context, names);
    const replacing = this.locationsIn('spring.config.location');
    const starts = [
      ...(replacing.length > 0 ? replacing : [{ text: DEFAULT_LOCATION }]),
      ...this.locationsIn('spring.config.additional-location'),
      ...this.locationsIn(IMPORT),
    ];
    this.roots = starts.toReversed().map((start) => ({ start, imported: [] }));
  }

  load(flags: ProfileFlags): void {
    const { environment, trace } = this.context;
    // Only documents that are not profile-specific can activate profiles.
    this.expand(this.roots);
    const unconditional = this.sourcesOf(this.roots);
    this.activateProfiles(flags);
    this.profiles = environment.effectiveProfiles;
    this.expand(this.roots);
    const sources = this.sourcesOf(this.roots);
    environment.sources = this.external;
    for (const source of sources) {
      if (!unconditional.includes(source)) this.reportActivationKeys(source);
      environment.add(source);
    }
    trace.step('profiles', `activate profiles: ${environment.effectiveProfiles.join(', ')}`);
  }

  /** Reads the files that these import and that have not been read, depth first. */
  private expand(contributors: Contributor[]): void {
    for (const contributor of contributors.filter((each) => this.isActive(each))) {
      const { source, path, start, imported } = contributor;
      const imports = start ? [start] : this.locationsIn(IMPORT, source, path);
      const files = imports.flatMap((each) =>
        [undefined, ...(this.profiles ?? [])].flatMap((profile) =>
          this.locations.filesOf(each, profile),
        ),
      );
      imported.unshift(...files.toReversed().flatMap((file) => this.read(file)));
      // The placeholders in an import can use the files that have been read so far.
      this.context.environment.sources = [...this.external, ...this.sourcesOf(this.roots)];
      this.expand(imported);
    }
  }

  private sourcesOf(contributors: Contributor[]): PropertySource[] {
    return contributors
      .filter((each) => this.isActive(each))
      .flatMap(({ imported, source }) => [
        ...this.sourcesOf(imported),
        ...(source ? [source] : []),
      ]);
  }

  private read({ path, ending }: ConfigFile): Contributor[] {
    const { context, loaded } = this;
    if (loaded.has(path)) return [];
    loaded.add(path);
    const documents = context.readResource(path, parserFor(ending));
    if (!documents) context.environment.gap ??= context.unreadable(path);
    const file = context.project.relative(path);
    return (documents ?? [])
      .map((document, index, all) => {
        const source = fileSource(sourceName(file, index, all.length), file, document);
        return { path, source, imported: [] };
      })
      .reverse();
  }

  private activateProfiles({ profiles, addsToProperty }: ProfileFlags): void {
    const { environment } = this.context;
    const included = environment.sources.flatMap((source) =>
      this.values('spring.profiles.include', source),
    );
    const configured = profiles.length === 0 || addsToProperty ? this.values(ACTIVE) : [];
    const expand = (names: string[], found = new Set<string>()): string[] => {
      for (const name of names) {
        if (found.has(name)) continue;
        found.add(name);
        expand(this.values(`${PROFILE_GROUPS}.${name}`), found);
      }
      return [...found];
    };
    // An environment post-processor may have added some already.
    environment.activeProfiles = expand([
      ...included,
      ...environment.activeProfiles,
      ...configured,
      ...profiles,
    ]);
    const defaults = this.values('spring.profiles.default');
    environment.defaultProfiles = expand(defaults.length > 0 ? defaults : ['default']);
  }

  private isActive({ source }: Contributor): boolean {
    if (!source) return true;
    const [platform] = this.values('spring.config.activate.on-cloud-platform', source);
    if (platform !== undefined && uniform(platform) !== this.cloudPlatform) return false;
    const expressions = ON_PROFILE.flatMap((key) => this.items(key, source));
    if (expressions.length === 0 || !this.profiles) return expressions.length === 0;
    try {
      return this.context.environment.acceptsProfiles(expressions.map(({ value }) => value));
    } catch (error) {
      if (!(error instanceof MalformedProfileError)) throw error;
      this.context.reportMalformedProfile(error, expressions[0]?.location);
      return false;
    }
  }

  private get cloudPlatform(): string {
    const [named] = this.values('spring.main.cloud-platform');
    if (named !== undefined) return uniform(named);
    const { variables } = this.context.project.host;
    const isSet = (name: string): boolean => variables.get(name) !== undefined;
    const found = Object.entries(CLOUD_PLATFORMS).find(([, sets]) =>
      sets.some((names) => names.every(isSet)),
    );
    return found?.[0] ?? 'none';
  }

  private reportActivationKeys(source: PropertySource): void {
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

  private locationsIn(key: string, source?: PropertySource, importer?: string): ConfigLocation[] {
    return this.items(key, source).map(({ value, location }) => ({
      text: value,
      location,
      importer,
    }));
  }

  /** Without `source`, the list comes from the whole environment. */
  private items(key: string, source?: PropertySource): PropertyValue[] {
    return this.context.environment.getList(key, source && [source]);
  }

  private values(key: string, source?: PropertySource): string[] {
    return this.items(key, source).map(({ value }) => value);
  }
}

import { distinctValues, isSwitch, looksSecret, mask } from '../../../model/index.js';
import type {
  EnvironmentSummary,
  Location,
  Problem,
  PropertyUse,
  Secrets,
  Switch,
  Trace,
  UnknownCause,
} from '../../../model/index.js';
import type { DormantSource } from './dormant-properties.js';
import { resolvePlaceholders, UnresolvedPlaceholder } from './placeholders.js';
import { matchesProfiles, PROFILE_GROUPS, profilesIn } from './profiles.js';
import { parseName } from './property-name.js';
import type { PropertySource, PropertyValue } from './property-source.js';
import { isRandomKey, randomValue } from './random.js';

export interface Resolved {
  value: string;
  /** The value for display in a report, with secrets masked. */
  shown: string;
  /** Set if the value is random, or uses a key that an unreadable source may set. */
  unknown?: UnknownCause;
}

const RANDOM: UnknownCause = { reason: 'run-time', message: 'a random value differs on every run' };

/** Spring's `Environment`: property sources in order of precedence, and the profiles. */
export class Environment {
  activeProfiles: string[] = [];
  defaultProfiles = ['default'];
  /** Set if a source could not be read. A property that seems unset may then be set after all. */
  gap: UnknownCause | undefined;
  /** Set if code may have activated further profiles. */
  profileGap: UnknownCause | undefined;
  /** Whether `${random.int}` and the like get real values. True only in a running container. */
  drawsRandomValues = false;
  /** Highest precedence first. */
  sources: PropertySource[] = [];
  /** Reads the files of the profiles that are not active. */
  readDormantSources: (() => DormantSource[]) | undefined;
  /** The profiles and properties that have decided something. */
  private readonly switches: Switch[] = [];
  private dormantSources: DormantSource[] | undefined;
  private readonly steps = new Map<PropertySource, number>();
  private readonly uses = new Map<string, PropertyUse>();
  private watched: Map<string, PropertyUse> | undefined;

  constructor(
    private readonly trace: Trace,
    private readonly secrets: Secrets,
  ) {}

  add(source: PropertySource, position = this.sources.length, location?: Location): void {
    this.sources.splice(position, 0, source);
    const step = this.trace.step('property-source', `add property source ${source.name}`, {
      location,
    });
    this.steps.set(source, step.index);
  }

  /** Looks up a property's raw value, with placeholders unresolved, and records the read. */
  find(key: string): PropertyValue | undefined {
    return this.noteRead(key, this.peek(key));
  }

  /** Records a read for the report, and returns what was found. */
  noteRead(key: string, found: PropertyValue | undefined): PropertyValue | undefined {
    this.secrets.note(key, found?.value);
    // Spring's own keys are read on every start-up, so record them only if they are set.
    if (found || !(key.startsWith('spring.') || key.includes(':'))) {
      const { source, location } = found ?? {};
      const use = found
        ? { key, value: mask(found.value, looksSecret(key)), source, location }
        : { key };
      this.uses.set(key, use);
      this.watched?.set(key, use);
    }
    return found;
  }

  /** Like `find`, but does not record the read. */
  peek(key: string): PropertyValue | undefined {
    return this.sources.map((source) => source.find(key)).find(Boolean);
  }

  /** Finds the values that inactive profiles set for a property. */
  findDormant(key: string): (PropertyValue & { profile: string })[] {
    return this.dormant.flatMap(({ source, profile }) => {
      const found = source.find(key);
      return found ? [{ ...found, profile }] : [];
    });
  }

  private get dormant(): DormantSource[] {
    this.dormantSources ??= this.readDormantSources?.();
    return this.dormantSources ?? [];
  }

  /** The keys that have been read. */
  get readKeys(): string[] {
    return [...this.uses.keys()];
  }

  /** Records that other values of a property would give a condition another outcome. */
  noteSwitch(name: string, values: string[], location: Location | undefined): void {
    const current = this.peek(name)?.value;
    const others = looksSecret(name) ? values.filter(isSwitch) : values;
    this.switches.push({
      kind: 'property',
      name,
      values: others.filter((each) => each !== current),
      location,
    });
  }

  /** Those that were read, with every profile that has a file, a document or a group. */
  allSwitches(): Switch[] {
    const groups = this.sources.flatMap((source) =>
      source.size === undefined ? [] : source.below(parseName(PROFILE_GROUPS)),
    );
    const profiles = [
      ...groups.flatMap(({ rest }) => rest[0]?.text ?? []),
      ...this.dormant.flatMap(({ profile }) => profilesIn(profile)),
    ].map((name): Switch => ({ kind: 'profile', name, values: [] }));
    const isOpen = ({ kind, name, values }: Switch): boolean =>
      kind === 'profile' ? !this.effectiveProfiles.includes(name) : values.length > 0;
    return distinctValues([...profiles, ...this.switches].filter(isOpen));
  }

  /** The step at which a source was added. */
  stepOf(name: string): number | undefined {
    return [...this.steps].find(([source]) => source.name === name)?.[1];
  }

  /** Runs `work`, and returns its result with the properties that it read. */
  watching<T>(work: () => T): { result: T; reads: PropertyUse[] } {
    const outer = this.watched;
    const reads = (this.watched = new Map<string, PropertyUse>());
    const result = work();
    this.watched = outer;
    return { result, reads: [...reads.values()] };
  }

  /** A property's value, with placeholders resolved. Throws `UnresolvedPlaceholder`. */
  getProperty(key: string): (Resolved & Omit<PropertyValue, 'value'>) | undefined {
    const found = this.find(key);
    const resolved = found && this.resolve(found.value, false, key);
    this.secrets.note(key, resolved?.value);
    return resolved && { ...found, ...resolved, unknown: found.unknown ?? resolved.unknown };
  }

  /** Reads a boolean property, such as `spring.main.lazy-initialization`. */
  getFlag(key: string, fallback: boolean): boolean {
    const found = this.find(key);
    return (found && toBoolean(this.resolveLeniently(found.value))) ?? fallback;
  }

  /**
   * Reads a list, written with commas or as YAML items. The first source that has the key supplies
   * the whole list: sources are not merged.
   */
  getList(key: string, sources = this.sources): PropertyValue[] {
    for (const source of sources) {
      const joined = source.find(key);
      const items = joined ? [joined] : [];
      for (let item; !joined && (item = source.find(`${key}[${items.length}]`));) items.push(item);
      if (items.length === 0) continue;
      return items.flatMap((item) =>
        splitList(this.resolveLeniently(item.value)).map((value) => ({ ...item, value })),
      );
    }
    return [];
  }

  /** Throws `UnresolvedPlaceholder`. If `text` is a property's value, `owner` is its key. */
  resolve(text: string, lenient = false, owner = ''): Resolved {
    let secret = looksSecret(owner);
    let unknown: UnknownCause | undefined;
    const lookUp = (key: string): string | undefined => {
      secret ||= looksSecret(key);
      if (isRandomKey(key)) {
        if (this.drawsRandomValues) return randomValue(key);
        unknown = RANDOM;
        return '0';
      }
      const found = this.find(key);
      if (!found && !key.includes(':')) unknown ??= this.gap;
      unknown ??= found?.unknown;
      return found?.value;
    };
    const value = resolvePlaceholders(text, lookUp, lenient);
    return { value, shown: mask(value, secret), unknown };
  }

  resolveLeniently(text: string): string {
    try {
      return this.resolve(text, true).value;
    } catch (error) {
      if (error instanceof UnresolvedPlaceholder) return text;
      throw error;
    }
  }

  get effectiveProfiles(): string[] {
    return this.activeProfiles.length > 0 ? this.activeProfiles : this.defaultProfiles;
  }

  /** Throws `MalformedProfileError`. */
  acceptsProfiles(expressions: readonly string[]): boolean {
    // A running container would collect these without end.
    for (const names of this.drawsRandomValues ? [] : expressions.map(profilesIn)) {
      const together = names.length > 1 ? names : undefined;
      for (const name of names) this.switches.push({ kind: 'profile', name, values: [], together });
    }
    return expressions
      .map((expression) => matchesProfiles(expression, this.effectiveProfiles))
      .includes(true);
  }

  /** `subject` describes what contains the placeholder, such as `The field port of mailer`. */
  problemFor(error: UnresolvedPlaceholder, subject: string, location?: Location): Problem {
    const { key, through, kind } = error;
    const causes = {
      unset: `needs the property ${key}, which is not set`,
      circular: `needs the property ${key}, whose value refers back to itself`,
      'too long': `needs the property ${key}, whose placeholders expand without end`,
    };
    return {
      code: 'unresolved-placeholder',
      key: ['property', key],
      severity: 'error',
      message: `${subject} ${causes[kind]}.`,
      help:
        kind === 'unset'
          ? `Set it in application.properties or with --set ${key}=…, or give a default: \${${key}:…}.`
          : 'Give one of the properties in the chain a literal value.',
      location,
      related: [
        ...through.map((outer) => ({
          message: `referenced by ${outer}`,
          location: this.find(outer)?.location,
        })),
        ...this.findDormant(key).map(({ profile, location: at }) => ({
          message: `profile ${profile} sets it, but is not active`,
          location: at,
        })),
      ],
      unknown: kind === 'unset' ? this.gap : undefined,
    };
  }

  summary(): EnvironmentSummary {
    return {
      activeProfiles: this.activeProfiles,
      propertySources: this.sources.map((source) => ({
        name: source.name,
        size: source.size,
        step: this.steps.get(source) ?? 0,
      })),
      properties: [...this.uses.values()],
    };
  }
}

export const splitList = (text: string): string[] =>
  text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);

export function toBoolean(text: string): boolean | undefined {
  const word = text.trim().toLowerCase();
  if (['true', 'on', 'yes', '1'].includes(word)) return true;
  return ['false', 'off', 'no', '0'].includes(word) ? false : undefined;
}

// `@ConfigurationProperties` on a bean: when it is bound, and the keys that nothing takes.
import { nearNames, withoutPath } from '../../../model/index.js';
import type { BoundProperty, Problem } from '../../../model/index.js';
import type { Context } from '../context.js';
import { after, dashed, isCanonical, keyOf, parseName } from '../environment/property-name.js';
import type { NamedValue } from '../environment/property-source.js';
import type { Creation } from '../factory/creation.js';
import type { Annotation } from '../metadata/annotations.js';
import type { ClassMetadata } from '../metadata/class-metadata.js';
import type { Plain } from '../user-code/runtime.js';
import { Binder } from './binder.js';

interface Binding {
  owner: string;
  prefix: string;
  binder: Binder;
}

export const prefixOf = (annotation: Annotation | undefined): string =>
  annotation?.text('prefix') ?? annotation?.text('value') ?? '';

export class PropertyBinding {
  private readonly bindings = new Map<string, Binding>();

  constructor(private readonly context: Context) {}

  boundTo(name: string): BoundProperty[] | undefined {
    return this.bindings.get(name)?.binder.bound;
  }

  constructorArguments(creation: Creation, type: ClassMetadata): Plain[] {
    let args: Plain[] = [];
    this.perform(creation, type, ({ binder, prefix }) => {
      args = binder.constructorArguments(type, prefix);
    });
    return args;
  }

  /** Does nothing unless the bean's class or `@Bean` method has `@ConfigurationProperties`. */
  bindFields(creation: Creation, object: Plain, type: ClassMetadata | undefined): void {
    const { definition } = creation;
    if (definition.bindsConstructor) return;
    this.perform(creation, type, ({ binder, prefix, owner }) => {
      if (!type?.annotations.has('ConstructorBinding')) {
        return binder.bindFields(object, type?.type ?? definition.type, prefix);
      }
      this.context.factory.report({
        code: 'invalid-property',
        key: ['constructor-binding', owner],
        severity: 'error',
        message: `${owner} has @ConstructorBinding, but is created as an ordinary bean.`,
        help: 'Register it with @EnableConfigurationProperties or @ConfigurationPropertiesScan instead.',
        location: type.location,
      });
    });
  }

  /** Call after start-up: a key may be meant for another bean, a condition or `@Value`. */
  warnOfUnknownKeys(): void {
    const { environment, classes, absentTypes } = this.context;
    const bindings = [...this.bindings.values()];
    const ofAbsentBeans = [...absentTypes.values()]
      .map((type) => prefixOf(classes.classOf(type)?.annotations.find('ConfigurationProperties')))
      .filter(Boolean);
    const claimed = [...environment.readKeys, ...ofAbsentBeans, 'spring']
      .map(parseName)
      .filter(({ length }) => length > 0);
    const isClaimed = ({ key }: NamedValue): boolean =>
      bindings.some(({ binder }) => binder.taken.has(key)) ||
      claimed.some((name) => after(name, parseName(key)));
    // Of several prefixes above a key, the longest is the one that it is meant for.
    for (const binding of bindings
      .filter(({ prefix }) => prefix)
      .sort((a, b) => b.prefix.length - a.prefix.length)) {
      for (const entry of this.untaken(binding).filter((each) => !isClaimed(each))) {
        binding.binder.taken.add(entry.key);
        this.context.report({
          ...unknownKey(this.context, binding, entry),
          code: 'unknown-property',
          severity: 'warning',
        });
      }
    }
  }

  private perform(
    creation: Creation,
    type: ClassMetadata | undefined,
    work: (binding: Binding) => void,
  ): void {
    const { context } = this;
    const { name, definition } = creation;
    const annotation = [definition.factoryMethod?.method, ...(type?.lineage ?? [])]
      .map((each) => each?.annotations.find('ConfigurationProperties'))
      .find(Boolean);
    if (!annotation) return;
    const { location } = annotation.root;
    const prefix = prefixOf(annotation);
    const owner = type?.simpleName ?? withoutPath(name);
    if (annotation.unknown) {
      return context.reportUnknown(
        ['prefix', owner],
        `The properties of ${owner} are unknown.`,
        annotation.unknown,
        location,
      );
    }
    if (prefix !== '' && !isCanonical(prefix)) {
      return context.factory.report({ ...invalidPrefix(owner, prefix), location });
    }
    const binder = new Binder(context, owner, annotation.flag('ignoreInvalidFields') === true);
    const binding = { owner, prefix, binder };
    this.bindings.set(name, binding);
    creation.record({
      stage: 'bind',
      call: prefix ? `properties under ${prefix}` : 'all properties',
      location,
    });
    work(binding);
    for (const entry of annotation.flag('ignoreUnknownFields') === false
      ? this.untaken(binding)
      : []) {
      binder.taken.add(entry.key);
      context.factory.report({
        ...unknownKey(context, binding, entry),
        code: 'invalid-property',
        severity: 'error',
      });
    }
  }

  /** Variables are left out, since a process has many that are meant for others. */
  private untaken({ prefix, binder }: Binding): NamedValue[] {
    return this.context.environment.sources
      .flatMap((source) => (source.size === undefined ? [] : source.below(parseName(prefix))))
      .filter(
        ({ key, rest, value }) =>
          rest.length > 0 &&
          !binder.taken.has(key) &&
          !(value === '' && binder.offered.includes(key)),
      );
  }
}

function unknownKey(
  { project }: Context,
  { owner, binder }: Binding,
  { key, value, location, source, rest }: NamedValue,
): Omit<Problem, 'code' | 'severity'> {
  // The prefix is the same in all, and would make any two keys look alike.
  const skipped = parseName(key).length - rest.length;
  const byEnding = new Map(
    binder.offered.map((each) => [keyOf(parseName(each).slice(skipped)), each]),
  );
  const [near = ''] = nearNames(keyOf(rest), byEnding.keys());
  // A misspelt key may no longer look secret, although its value is.
  project.secrets.note(near, value);
  return {
    key: ['unknown-key', key],
    message: `No field of ${owner} takes ${key}${location ? '' : `, which is set by ${source}`}.`,
    help: byEnding.has(near)
      ? `Did you mean ${byEnding.get(near)}?`
      : `Remove it, or add a public field to ${owner}.`,
    location,
  };
}

function invalidPrefix(owner: string, prefix: string): Problem {
  return {
    code: 'invalid-property',
    key: ['prefix', owner],
    severity: 'error',
    message: `The prefix '${prefix}' of ${owner} is not in lower case with dashes.`,
    help: `Write it as '${keyOf(parseName(prefix).map((each) => ({ ...each, text: dashed(each.text) })))}'. Keys in any spelling still match it.`,
  };
}

import { dirname, resolve } from 'node:path';
import { cycleKey, withoutPath } from '../../../model/index.js';
import type { Location, Origin, UnknownCause } from '../../../model/index.js';
import { parseXml, type XmlElement } from '../../../source/index.js';
import { isPattern } from '../ant-patterns.js';
import { BeanDefinition, type XmlArgument } from '../bean-definition.js';
import type { Resource } from '../class-path.js';
import type { Context } from '../context.js';
import { MalformedProfileError, profileChange } from '../environment/profiles.js';
import type { Annotation } from '../metadata/annotations.js';
import { ClassMetadata } from '../metadata/class-metadata.js';
import type { ComponentScanner } from './component-scan.js';
import type { ConfigurationClass } from './configuration-class.js';

/** An XML file that is being read. */
interface Source extends Resource {
  origin: Origin;
  /** The files that import it, outermost first, each with the location of its `<import>`. */
  importers: { path: string; location: Location }[];
  defaultLazyInit?: string;
}

const IGNORED_ELEMENTS = new Set(['description', 'annotation-config']);
const UNMODELLED_ATTRIBUTES = ['parent', 'factory-method', 'factory-bean', 'autowire'];

const splitNames = (text = ''): string[] => text.split(/[,;\s]+/).filter(Boolean);

/** Spring's `XmlBeanDefinitionReader`, limited to the elements that beanscope supports. */
export class XmlDefinitionReader {
  constructor(
    private readonly context: Context,
    private readonly scanner: ComponentScanner,
  ) {}

  load(annotation: Annotation, configClass: ConfigurationClass): void {
    const { context } = this;
    const { location, path, unknown } = annotation;
    if (unknown) {
      context.reportGap(
        ['import-resource', path],
        `Some files that ${path} imports are unknown.`,
        unknown,
        location,
      );
    }
    const origin = configClass.originOf('xml', [{ label: path, location }]);
    for (const written of annotation.texts('value')) {
      const name = context.resolveRequired(written, path, location);
      const found = name === undefined ? [] : context.classPath.findLocation(name);
      if (found.length === 0) this.reportMissing(name, location);
      for (const resource of found) this.read({ ...resource, origin, importers: [] });
    }
  }

  private reportMissing(name: string | undefined, location: Location | undefined): void {
    // A pattern may match nothing, and `classpath*:` counts as one.
    if (name !== undefined && isPattern(name)) return;
    if (name !== undefined) this.context.reportMissingResource(name, location);
    const message = 'the XML file named here was not found';
    this.context.registry.gaps.push({
      cause: { reason: 'unreadable', message, location },
      kind: 'adds',
    });
  }

  private read(source: Source): void {
    const { context } = this;
    const step = context.trace.step('xml', `read ${context.project.relative(source.path)}`);
    context.trace.within(step, () => {
      const root = context.readResource(source.path, parseXml);
      if (root) this.readElement(root, source);
      else context.registry.gaps.push({ cause: context.unreadable(source.path), kind: 'adds' });
    });
  }

  private readElement(element: XmlElement, source: Source): void {
    const { context } = this;
    const { name = '', alias = '' } = element.attributes;
    const location = this.locate(element, source);
    switch (element.name) {
      case 'beans':
        return this.readBeans(element, source);
      case 'bean':
        return this.readBean(element, source);
      case 'alias':
        return void context.attempt(() => context.registry.registerAlias(name, alias, location));
      case 'import':
        return this.readImport(element, source);
      case 'component-scan':
        return this.readScan(element, source);
      default: {
        if (IGNORED_ELEMENTS.has(element.name)) return;
        const cause = this.unsupported(`<${element.tag}>`, location);
        if (element.name === 'property-placeholder') context.environment.gap ??= cause;
        context.reportGap(
          ['xml-element', element.tag],
          `The effect of <${element.tag}> is unknown.`,
          cause,
        );
      }
    }
  }

  private readBeans(element: XmlElement, source: Source): void {
    const { profile, 'default-lazy-init': lazy } = element.attributes;
    const location = this.locate(element, source);
    if (profile && !this.accepts(profile, location)) {
      return this.leaveOut(element, source, profile, location);
    }
    const inner = {
      ...source,
      defaultLazyInit: lazy && lazy !== 'default' ? lazy : source.defaultLazyInit,
    };
    for (const child of element.children) this.readElement(child, inner);
  }

  private accepts(profile: string, location: Location): boolean {
    try {
      return this.context.environment.acceptsProfiles(splitNames(profile));
    } catch (error) {
      if (!(error instanceof MalformedProfileError)) throw error;
      this.context.reportMalformedProfile(error, location);
      return false;
    }
  }

  private leaveOut(element: XmlElement, source: Source, profile: string, location: Location): void {
    for (const child of element.children) this.leaveOut(child, source, profile, location);
    const { id, name: names, class: className = '' } = element.attributes;
    const name = id ?? splitNames(names)[0];
    const folders = element.attributes['base-package']?.split(/[,;]/) ?? [];
    for (const folder of folders) {
      this.context.skippedFolders.push(
        this.context.classPath.folderFrom(source.root, folder.trim()),
      );
    }
    if (element.name !== 'bean' || name === undefined) return;
    const type = this.context.classes.load(className, source.root);
    const reason = `<beans profile="${profile}"> does not match the active profiles`;
    const origin = this.originOf(`<bean id="${name}">`, element, source);
    const absent = {
      name,
      type: withoutPath(className),
      kind: 'condition',
      reason,
      location,
      origin,
      ...profileChange(splitNames(profile), this.context.environment.activeProfiles),
    } as const;
    this.context.recordAbsent(absent, type instanceof ClassMetadata ? type.type : undefined);
  }

  private readBean(element: XmlElement, source: Source): void {
    const { context } = this;
    const { attributes } = element;
    const location = this.locate(element, source);
    const unmodelled = UNMODELLED_ATTRIBUTES.find((attribute) => attribute in attributes);
    if (attributes.abstract === 'true') return;
    if (unmodelled) {
      return context.reportGap(
        ['xml-bean'],
        'This <bean> is unknown.',
        this.unsupported(`${unmodelled}="…"`, location),
      );
    }
    const className = context.environment.resolveLeniently(attributes.class ?? '').trim();
    const aliases = splitNames(attributes.name);
    const name = attributes.id || aliases.shift() || this.generateName(className);
    const definition = new BeanDefinition(
      this.originOf(`<bean id="${name}">`, element, source),
      location,
    );
    const type = context.classes.load(className, source.root);
    if (type instanceof ClassMetadata) definition.beanClass = type;
    else if (type) {
      context.reportGap(
        ['xml-bean-class', name],
        `The class of ${name} is unknown.`,
        type.cause,
        location,
      );
    } else {
      context.reportMissingClass(
        className || 'no class',
        `<bean id="${name}">`,
        location,
        source.root,
      );
    }
    this.configure(definition, element, source);
    context.attempt(() => {
      context.registry.register(name, definition);
      for (const alias of aliases) context.registry.registerAlias(name, alias, location);
    });
  }

  private configure(definition: BeanDefinition, element: XmlElement, source: Source): void {
    const { attributes, children } = element;
    const { location } = definition;
    const lazy = attributes['lazy-init'];
    definition.scope = attributes.scope || 'singleton';
    definition.lazyInit = (lazy && lazy !== 'default' ? lazy : source.defaultLazyInit) === 'true';
    definition.primary = attributes.primary === 'true';
    definition.autowireCandidate = attributes['autowire-candidate'] !== 'false';
    definition.dependsOn = splitNames(attributes['depends-on']).map((name) => ({ name, location }));
    definition.initMethodName = attributes['init-method'] || undefined;
    definition.destroyMethodName = attributes['destroy-method'];
    const argumentsIn = (tag: string): XmlArgument[] =>
      children.filter(({ name }) => name === tag).map((child) => this.readArgument(child, source));
    definition.constructorArguments = argumentsIn('constructor-arg');
    definition.propertyValues = argumentsIn('property');
  }

  private readArgument(element: XmlElement, source: Source): XmlArgument {
    const { name, index } = element.attributes;
    const location = this.locate(element, source);
    const inner = element.children.find((child) => child.name !== 'description');
    const ref =
      element.attributes.ref ?? (inner?.name === 'ref' ? inner.attributes.bean : undefined);
    const value = element.attributes.value ?? (inner?.name === 'value' ? inner.text : undefined);
    const argument = {
      name,
      index: index === undefined ? undefined : Number(index),
      ref,
      value,
      location,
    };
    if (ref !== undefined || value !== undefined) return argument;
    const unknown = this.unsupported(`<${(inner ?? element).tag}> without ref or value`, location);
    this.context.reportUnknown(
      ['xml-argument', element.tag],
      `The value of this <${element.tag}> is unknown.`,
      unknown,
    );
    return { ...argument, unknown };
  }

  private readImport(element: XmlElement, source: Source): void {
    const { context } = this;
    const location = this.locate(element, source);
    const name = context.resolveRequired(element.attributes.resource ?? '', '<import>', location);
    if (name === undefined) return this.reportMissing(name, location);
    const beside = this.context.classPath.fileAt(
      resolve(dirname(source.path), name.replace(/^\//, '')),
    );
    const relative = beside ? [{ path: beside, root: source.root }] : [];
    const found = name.includes(':') ? context.classPath.findLocation(name) : relative;
    if (found.length === 0) return this.reportMissing(name, location);
    const importers = [...source.importers, { path: source.path, location }];
    const origin = this.originOf(`<import resource="${name}">`, element, source);
    for (const resource of found) {
      const start = importers.findIndex(({ path }) => path === resource.path);
      if (start < 0) this.read({ ...resource, origin, importers });
      else this.reportCycle(importers.slice(start));
    }
  }

  private reportCycle(importers: Source['importers']): void {
    const cycle = importers.map(({ location }) => ({
      from: location.file,
      via: '<import>',
      location,
    }));
    this.context.report({
      code: 'circular-import',
      key: cycleKey(cycle),
      severity: 'error',
      message:
        cycle.length === 1
          ? 'An XML file imports itself.'
          : 'XML files import each other in a cycle.',
      help: 'Remove one of these imports.',
      location: cycle.at(-1)?.location,
      ring: cycle,
    });
  }

  private readScan(element: XmlElement, source: Source): void {
    const { context } = this;
    const location = this.locate(element, source);
    const written = context.environment.resolveLeniently(element.attributes['base-package'] ?? '');
    const unknown =
      element.children.length > 0 ? this.unsupported('a scan filter in XML', location) : undefined;
    if (unknown) context.reportGap(['xml-scan'], 'The result of this scan is unknown.', unknown);
    context.under(unknown, () =>
      this.scanner.scan({
        declaredBy: location.file,
        origin: { ...this.originOf(`<${element.tag}>`, element, source), kind: 'scan' },
        location,
        folders: written
          .split(/[,;]/)
          .map((folder) => context.classPath.folderFrom(source.root, folder.trim())),
        useDefaultFilters: element.attributes['use-default-filters'] !== 'false',
        includeFilters: [],
        excludeFilters: [],
        lazyInit: source.defaultLazyInit === 'true' || undefined,
      }),
    );
  }

  private generateName(className: string): string {
    let counter = 0;
    while (this.context.registry.find(`${className}#${counter}`)) counter += 1;
    return `${className}#${counter}`;
  }

  private originOf(label: string, element: XmlElement, source: Source): Origin {
    const link = { label, location: this.locate(element, source) };
    return { ...source.origin, links: [...source.origin.links, link] };
  }

  private locate({ span }: XmlElement, { path }: Source): Location {
    return { file: this.context.project.relative(path), ...span };
  }

  private unsupported(what: string, location: Location): UnknownCause {
    return { reason: 'unsupported', message: `${what} is not supported`, location };
  }
}

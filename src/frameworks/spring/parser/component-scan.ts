import type { Origin, Scan, ScannedClass, UnknownCause } from '../../../model/index.js';
import { listSources } from '../../../source/index.js';
import { baseOf, isPattern, patternMatcher } from '../ant-patterns.js';
import { BeanDefinition } from '../bean-definition.js';
import { absenceFor } from '../conditions/condition-evaluator.js';
import type { Context } from '../context.js';
import { ClassMetadata } from '../metadata/class-metadata.js';
import { UnknownValue } from '../user-code/runtime.js';
import { checkStereotypeNames, scannedName } from './bean-names.js';
import { linkTo } from './configuration-class.js';
import type { Absence } from './records.js';
import type { ScanFilter, ScanRequest } from './scan-request.js';

interface ScanMatch {
  type: ClassMetadata;
  row: ScannedClass;
  unknown: UnknownCause | undefined;
}

const DEFAULT_FILTER: ScanFilter = {
  label: '',
  matches: ({ annotations }) => {
    const isManaged = annotations.written.some((annotation) => annotation.is('ManagedBean'));
    if (isManaged || annotations.has('Component')) return true;
    return annotations.unknownDecorator ? new UnknownValue(annotations.unknownDecorator) : false;
  },
};

/** Returns the first filter that matches, or else the first whose result is unknown. */
function firstMatch(
  filters: ScanFilter[],
  type: ClassMetadata,
): { filter: ScanFilter; unknown?: UnknownCause } | undefined {
  let uncertainMatch: { filter: ScanFilter; unknown: UnknownCause } | undefined;
  for (const filter of filters) {
    const answer = filter.matches(type);
    if (answer === true) return { filter };
    if (answer) uncertainMatch ??= { filter, unknown: answer.cause };
  }
  return uncertainMatch;
}

/** Spring's `ClassPathBeanDefinitionScanner`, which here scans folders instead of packages. */
export class ComponentScanner {
  constructor(private readonly context: Context) {}

  /** Registers the components that it finds, and returns their bean names. */
  scan(request: ScanRequest): string[] {
    const { context } = this;
    const { declaredBy, location } = request;
    return request.folders.flatMap((path) => {
      const folder = context.project.relative(path);
      const step = context.trace.step('scan', `scan ${folder}`, { location });
      const scan: Scan = { declaredBy, folder, location, step: step.index, classes: [] };
      context.result.scans.push(scan);
      return context.trace.within(step, () => {
        // Filters and conditions are evaluated for the whole folder before any class is registered.
        const matches = this.classesBelow(path, request).flatMap((type) =>
          this.checkClass(type, request, scan),
        );
        return matches.flatMap((match) => this.register(match, request));
      });
    });
  }

  /** `folder` may hold wildcards. */
  classesBelow(folder: string, { location }: Pick<ScanRequest, 'location'>): ClassMetadata[] {
    const { context } = this;
    const { project } = context;
    const hasWildcards = isPattern(folder) && !project.host.isFolder(folder);
    const base = hasWildcards ? baseOf(folder) : folder;
    if (!project.host.isFolder(base)) {
      context.report({
        code: 'empty-scan',
        key: ['folder', project.relative(folder)],
        severity: 'warning',
        message: `There is no folder ${project.relative(folder)} to scan.`,
        help: 'Correct the folder. In a decorator it is relative to the file of the decorated class.',
        location,
      });
      return [];
    }
    const files = listSources(project, base);
    return (hasWildcards ? files.filter(patternMatcher(`${folder}/**`)) : files).flatMap((file) => {
      if (project.isBroken(file)) {
        context.registry.gaps.push({ cause: context.unreadable(file), kind: 'adds' });
      }
      return context.classes.classesIn(file).flatMap((type) => {
        if (type instanceof ClassMetadata) return [type];
        context.reportGap(
          ['class-in-file', project.relative(file)],
          `A class in ${project.relative(file)} is unknown.`,
          type.cause,
        );
        return [];
      });
    });
  }

  private checkClass(type: ClassMetadata, request: ScanRequest, scan: Scan): ScanMatch[] {
    if (type === request.declaringClass) return [];
    const { simpleName, name: className, location } = type;
    const component = DEFAULT_FILTER.matches(type) === true;
    const row: ScannedClass = {
      simpleName,
      className,
      accepted: false,
      reason: '',
      component,
      location,
    };
    scan.classes.push(row);
    const reject = (absence: Absence): ScanMatch[] => {
      row.reason = absence.reason;
      if (row.component) {
        this.context.records.leaveOut(type, scannedName(type), originOf(request, type), absence);
      }
      return [];
    };
    const filtered = (reason: string, fix: string): ScanMatch[] =>
      reject({ kind: 'scan-filter', reason, location: request.location, fix });

    const excluded = firstMatch(request.excludeFilters, type);
    if (excluded && !excluded.unknown) {
      return filtered(
        `it ${excluded.filter.label}, which the scan excludes`,
        excluded.filter.fix ?? `change that filter, or @Import(${simpleName})`,
      );
    }
    const includes = [
      ...(request.useDefaultFilters ? [DEFAULT_FILTER] : []),
      ...request.includeFilters,
    ];
    const included = firstMatch(includes, type);
    if (!included) {
      return filtered(
        request.useDefaultFilters ? 'it is not a component' : 'no include filter matches it',
        `add an include filter, or @Import(${simpleName})`,
      );
    }
    row.component = true;
    const { refusal, unknown } = this.context.conditions.forClass(type);
    if (refusal) {
      const absence = absenceFor(refusal);
      this.context.records.leaveOutImports(type, originOf(request, type), absence);
      return reject(absence);
    }
    if (type.isAbstract) return reject({ kind: 'scan-filter', reason: 'it is abstract', location });

    const uncertainty = included.unknown ?? excluded?.unknown;
    if (uncertainty) {
      this.context.reportUnknown(
        ['scan-filter', simpleName],
        `Whether the scan includes ${simpleName} is unknown.`,
        uncertainty,
        location,
      );
    }
    const stereotype = type.annotations.find('Component') ?? type.annotations.find('ManagedBean');
    row.reason = included.filter.label
      ? `it ${included.filter.label}`
      : `@${stereotype?.root.name ?? '?'}`;
    return [{ type, row, unknown: uncertainty ?? unknown }];
  }

  private register({ type, row, unknown }: ScanMatch, request: ScanRequest): string[] {
    const { context } = this;
    const definition = BeanDefinition.forClass(type, originOf(request, type));
    definition.lazyInit ??= request.lazyInit;
    definition.unknown ??= unknown;
    const name = this.nameFor(type, definition, request);
    const existing = context.registry.find(name);
    if (!existing) {
      context.registry.register(name, definition);
      Object.assign(row, { accepted: true, bean: name });
      return [name];
    }
    row.reason =
      existing.beanClass === type ? 'it is already registered' : `the name ${name} is taken`;
    if (existing.beanClass === type) return [];
    const location = existing.origin.links.at(-1)?.location;
    this.context.records.leaveOut(type, name, definition.origin, {
      kind: 'refused',
      reason: row.reason,
      location,
    });
    // An existing definition that did not come from a scan wins without an error.
    if (existing.origin.kind !== 'scan') return [];
    context.report({
      code: 'bean-name-conflict',
      key: ['bean', name],
      severity: 'error',
      message: `Two scanned classes both get the bean name ${name}.`,
      help: "Give one an explicit name, as in @Component('otherName').",
      location: type.location,
      related: [{ message: 'the other class', location }],
      unknown: existing.unknown ?? definition.unknown,
    });
    return [];
  }

  private nameFor(type: ClassMetadata, definition: BeanDefinition, request: ScanRequest): string {
    const { hooks, api } = this.context;
    if (!request.nameGenerator) {
      checkStereotypeNames(this.context, type);
      return scannedName(type);
    }
    const args = [api.definitions.expose(definition), api.beanFactory];
    const name = hooks.call(request.nameGenerator, 'generateBeanName', args);
    if (!(name instanceof UnknownValue)) return String(name);
    this.context.reportGap(
      ['bean-name', type.simpleName],
      `The bean name of ${type.simpleName} is unknown.`,
      name.cause,
      type.location,
    );
    definition.unknown ??= name.cause;
    return type.name;
  }
}

function originOf({ origin }: ScanRequest, type: ClassMetadata): Origin {
  return { ...origin, links: [...origin.links, linkTo(type)] };
}

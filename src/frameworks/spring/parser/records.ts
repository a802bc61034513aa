// The report's records of configuration classes, and of the beans left out when one is skipped.
import { isDeepStrictEqual } from 'node:util';
import type {
  AbsentBean,
  ChainLink,
  ConfigurationClass,
  ImportChain,
  Origin,
} from '../../../model/index.js';
import { BeanDefinition } from '../bean-definition.js';
import type { Context } from '../context.js';
import { ClassMetadata, type Method } from '../metadata/class-metadata.js';
import { beanMethodNames, importedName } from './bean-names.js';
import { configurationModeOf } from './candidates.js';
import { linkTo } from './configuration-class.js';
import { collectImports } from './imports.js';

/** An import chain through skipped classes keeps only this many of its leading links. */
const MAX_LINKS = 40;

export type Absence = Pick<
  AbsentBean,
  'kind' | 'reason' | 'location' | 'condition' | 'leftOutWith' | 'fix' | 'isFlag'
>;

/**
 * Builds the absence of a bean that is left out because a class is skipped. `role` describes that
 * class in the reason, as in `its importer`.
 */
export function leftOutWith(
  { simpleName }: ClassMetadata,
  absence: Absence,
  role: string,
): Absence {
  if (absence.kind === 'importer-skipped') return absence;
  const { location, condition, fix, isFlag } = absence;
  const reason = `${role} ${simpleName} is skipped, because ${absence.reason}`;
  return {
    kind: 'importer-skipped',
    reason,
    location,
    condition,
    fix,
    isFlag,
    leftOutWith: simpleName,
  };
}

export class Records {
  private readonly byClass = new Map<ClassMetadata, ConfigurationClass>();
  private readonly byId = new Map<string, ConfigurationClass>();

  constructor(private readonly context: Context) {}

  find(type: ClassMetadata): ConfigurationClass | undefined {
    return this.byClass.get(type);
  }

  entries(): Iterable<[ClassMetadata, ConfigurationClass]> {
    return this.byClass;
  }

  /** Records an import chain to a class. With `first`, it becomes the one `beans why` shows. */
  reach(type: ClassMetadata, { from, links, kind }: Origin, first = false): ConfigurationClass {
    const record = this.byClass.get(type) ?? this.create(type);
    const chains = record.importChains;
    const isSame = (chain: ImportChain): boolean =>
      chain.from === from && isDeepStrictEqual(chain.links, links);
    if (first) {
      record.importChains = [{ from, links, kind }, ...chains.filter((each) => !isSame(each))];
    } else if (!chains.some(isSame)) chains.push({ from, links, kind });
    return record;
  }

  /** Records a class that is left out, and with it its `@Bean` methods. */
  leaveOut(type: ClassMetadata, name: string, origin: Origin, absence: Absence): void {
    this.context.recordAbsent({ name, type: type.simpleName, origin, ...absence }, type.type);
    const methods = type.lineage.flatMap((each) => each.beanMethods);
    if (methods.length === 0) return;
    const reason = `${type.simpleName} is left out, because ${absence.reason}`;
    for (const method of methods) {
      const links = [...origin.links, beanMethodLink(method)];
      this.leaveOutMethod(
        method,
        { ...origin, kind: 'bean-method', links },
        { ...absence, reason, leftOutWith: absence.leftOutWith ?? type.simpleName },
      );
    }
  }

  leaveOutMethod(method: Method, origin: Origin, absence: Absence): void {
    const { type, typeName } = BeanDefinition.forMethod(method, method.owner, undefined, origin);
    const [name] = beanMethodNames(method);
    this.context.recordAbsent({ name, type: typeName, origin, ...absence }, type);
  }

  /** Records what a class that was never parsed would have imported, at any depth. */
  leaveOutImports(type: ClassMetadata, origin: Origin, cause: Absence): void {
    const { classes, roles } = this.context;
    const absence = leftOutWith(type, cause, 'its importer');
    const chains = new Map([[type, origin.links]]);
    for (const [importer, importerChain] of chains) {
      const nested = importer.nested
        .filter((each) => configurationModeOf(each).mode)
        .map((reference) => ({ reference, links: [] }));
      for (const { reference, links } of [...nested, ...collectImports(importer.annotations)]) {
        const imported = classes.resolve(reference);
        if (!(imported instanceof ClassMetadata) || chains.has(imported)) continue;
        const isHook = (['ImportSelector', 'ImportBeanDefinitionRegistrar'] as const).some((role) =>
          roles.has(imported.type, role),
        );
        if (isHook) continue;
        const chain = [...importerChain.slice(0, MAX_LINKS), ...links, linkTo(imported)];
        chains.set(imported, chain);
        this.leaveOut(
          imported,
          importedName(imported),
          { ...origin, kind: 'import', links: chain },
          absence,
        );
      }
    }
  }

  /** Whether a class is in the import chain that led to a definition. */
  leadsThrough(origin: Origin | undefined, { name }: ClassMetadata): boolean {
    const passed = new Set<string>();
    for (let from = origin?.from; from !== undefined && !passed.has(from);) {
      passed.add(from);
      from = this.byId.get(from)?.importChains[0]?.from;
    }
    return passed.has(name);
  }

  private create(type: ClassMetadata): ConfigurationClass {
    const record: ConfigurationClass = {
      id: type.name,
      simpleName: type.simpleName,
      mode: configurationModeOf(type).mode,
      location: type.location,
      importChains: [],
      conditions: [],
      infrastructure: false,
      step: this.context.trace.steps.length,
    };
    this.byClass.set(type, record);
    this.byId.set(record.id, record);
    this.context.result.configurationClasses.push(record);
    return record;
  }
}

export const beanMethodLink = ({ name, annotations, location }: Method): ChainLink => ({
  label: `@Bean ${name}()`,
  location: annotations.find('Bean')?.root.location ?? location,
});

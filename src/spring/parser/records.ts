// What the report keeps of configuration classes, and of the beans that a skipped one takes along.
import { isDeepStrictEqual } from 'node:util';
import type {
  AbsenceKind,
  ChainLink,
  ConfigurationClass,
  ImportChain,
  Location,
  Origin,
} from '../../model/index.js';
import { BeanDefinition } from '../bean-definition.js';
import type { Context } from '../context.js';
import { ClassMetadata, type Method } from '../metadata/class-metadata.js';
import { beanMethodNames, importedName } from './bean-names.js';
import { configurationModeOf } from './candidates.js';
import { linkTo } from './configuration-class.js';
import { collectImports } from './imports.js';

export interface Absence {
  kind: AbsenceKind;
  reason: string;
  location: Location | undefined;
}

export class Records {
  private readonly byClass = new Map<ClassMetadata, ConfigurationClass>();

  constructor(private readonly context: Context) {}

  find(type: ClassMetadata): ConfigurationClass | undefined {
    return this.byClass.get(type);
  }

  entries(): Iterable<[ClassMetadata, ConfigurationClass]> {
    return this.byClass;
  }

  /** Notes a way to a class. `first` makes it the one that `why` shows. */
  reach(type: ClassMetadata, { from, links }: Origin, first = false): ConfigurationClass {
    const record = this.byClass.get(type) ?? this.create(type);
    const chains = record.importChains;
    const isSame = (chain: ImportChain): boolean =>
      chain.from === from && isDeepStrictEqual(chain.links, links);
    if (first) record.importChains = [{ from, links }, ...chains.filter((each) => !isSame(each))];
    else if (!chains.some(isSame)) chains.push({ from, links });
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
        { ...absence, reason },
      );
    }
  }

  leaveOutMethod(method: Method, origin: Origin, absence: Absence): void {
    const { type, typeName } = BeanDefinition.forMethod(method, method.owner, undefined, origin);
    const [name] = beanMethodNames(method);
    this.context.recordAbsent({ name, type: typeName, origin, ...absence }, type);
  }

  /** Records what a class that was never parsed would have imported directly. */
  leaveOutImports(type: ClassMetadata, origin: Origin, { reason, location }: Absence): void {
    const { classes, roles } = this.context;
    const absence: Absence = {
      kind: 'importer-skipped',
      reason: `its importer ${type.simpleName} is skipped, because ${reason}`,
      location,
    };
    for (const { reference, links } of collectImports(type.annotations)) {
      const imported = classes.resolve(reference);
      if (!(imported instanceof ClassMetadata) || roles.has(imported.type, 'ImportSelector')) {
        continue;
      }
      if (roles.has(imported.type, 'ImportBeanDefinitionRegistrar')) continue;
      const chain = [...origin.links, ...links, linkTo(imported)];
      this.leaveOut(
        imported,
        importedName(imported),
        { ...origin, kind: 'import', links: chain },
        absence,
      );
    }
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
    this.context.result.configurationClasses.push(record);
    return record;
  }
}

export const beanMethodLink = ({ name, annotations, location }: Method): ChainLink => ({
  label: `@Bean ${name}()`,
  location: annotations.find('Bean')?.root.location ?? location,
});

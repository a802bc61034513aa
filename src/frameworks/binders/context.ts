import { FunctionValue, NamedObject, Unknown } from '../../evaluator/index.js';
import type { Location, UnknownCause } from '../../model/index.js';
import { at, installedFolder, readJson } from '../../source/index.js';
import { LoadContext } from '../loading/context.js';
import { EarlyReads, type Effect } from '../loading/early-reads.js';
import type { Containers } from './containers.js';
import type { Words } from './dialect.js';
import type { Binding, Container, ContainerModule } from './graph.js';
import type { BinderLoader } from './loader.js';

const sourceName = (object: unknown): string | undefined =>
  object instanceof NamedObject ? (object.variableName ?? object.functionName) : undefined;

/** The state for reporting on a program that has been run to its end. */
export class Context extends LoadContext<BinderLoader> {
  readonly containers: Containers;
  readonly words: Words;
  readonly earlyReads: EarlyReads<Effect>;

  constructor(loader: BinderLoader, loadOrderUncertainty: UnknownCause | undefined) {
    super(loader, loadOrderUncertainty);
    this.containers = loader.containers;
    this.words = loader.binder.words;
    this.earlyReads = new EarlyReads(this, loader.binder.deferral);
  }

  /** The bindings that exist, or may exist, when start-up ends. */
  get present(): Binding[] {
    return this.containers.bindings.filter((binding) => this.containers.presenceOf(binding));
  }

  uncertaintyOf(item: Binding | ContainerModule): UnknownCause | undefined {
    const presence = this.containers.presenceOf(item);
    return typeof presence === 'boolean' ? undefined : presence;
  }

  containerName({ object, parent }: Container): string {
    return parent ? (sourceName(object) ?? 'ChildContainer') : 'Container';
  }

  moduleName({ object }: ContainerModule): string {
    return sourceName(object) ?? 'ContainerModule';
  }

  /** The name of a binding's module, or else of its container. */
  ownerName({ module, container }: Binding): string {
    return module ? this.moduleName(module) : this.containerName(container);
  }

  /** The name of a binding's class, or else of its form. */
  typeOf({ form, target, kind }: Binding): string {
    if (form !== 'class') return kind;
    return target instanceof FunctionValue ? this.nameOf(target) : '(unknown class)';
  }

  /** Its token, followed by its class if that says more. */
  labelOf(binding: Binding): string {
    const name = this.nameOf(binding.token);
    const type = binding.form === 'class' ? this.typeOf(binding) : name;
    const isUnnamed = type === this.loader.anonymousClassName || binding.target instanceof Unknown;
    return [type, `Symbol(${type})`].includes(name) || isUnnamed ? name : `${name} (${type})`;
  }

  declarationOf({ form, target, added }: Binding): Location | undefined {
    return (form === 'class' ? this.evaluator.locate(target) : undefined) ?? added.location;
  }

  /** Set if code that was not run may add bindings to any container. */
  get unseenCode(): UnknownCause | undefined {
    const { loader, project, evaluator, loadOrderUncertainty } = this;
    const { binder, result } = loader;
    const missing = result.unresolvedImports.find(
      ({ specifier }) => !project.resolver.isPackage(specifier),
    );
    const user = result.assumptions.find(
      ({ subject }) => binder.isGlobal && this.usesContainer(subject),
    );
    if (missing) {
      const { specifier, location } = missing;
      return {
        reason: 'unresolved-import',
        message: `the import of '${specifier}' cannot be resolved`,
        specifier,
        location,
      };
    }
    if (user) {
      const message = `${user.subject} uses ${binder.packageName} too, and is run only in part`;
      return { reason: 'unsupported', message, location: user.location };
    }
    return evaluator.unknownLoad ?? evaluator.overallLimit ?? loadOrderUncertainty;
  }

  private usesContainer(name: string): boolean {
    const { host, root } = this.project;
    const folder = installedFolder(host, root, name);
    const manifest = folder === undefined ? undefined : readJson(host, `${folder}/package.json`);
    return ['dependencies', 'peerDependencies'].some((list) =>
      at(manifest, list, this.loader.binder.packageName),
    );
  }
}

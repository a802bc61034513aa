import type { BeanRequest, LifecycleCall, Location, UnknownCause } from '../../../model/index.js';
import type { BeanDefinition } from '../bean-definition.js';
import type { Plain } from '../user-code/runtime.js';

/** How one bean, or the container, asks for another. */
export interface Request {
  via: string;
  location?: Location;
  /** The arguments of a call to a sibling `@Bean` method, which replace injection. */
  args?: Plain[];
  uncertainty?: UnknownCause;
}

/** A bean that is being made. */
export class Creation {
  /** Set when the bean may never be made. */
  readonly uncertainty: UnknownCause | undefined;
  readonly lifecycle: LifecycleCall[] = [];
  /** The object, once it is constructed and only waits for its fields, and who has taken it so. */
  early: { object: Plain; takenBy?: string } | undefined;
  isInFactoryMethod = false;
  isOver = false;
  private readonly listeners: (() => void)[] = [];

  constructor(
    readonly name: string,
    readonly definition: BeanDefinition,
    readonly request: Request,
    /** The bean whose making asks for this one. */
    readonly parent: Creation | undefined,
  ) {
    const inherited = definition.isEager ? undefined : (request.uncertainty ?? parent?.uncertainty);
    this.uncertainty = definition.unknown ?? inherited;
  }

  /** The beans under way that lead to it, outermost first, and itself. */
  get chain(): Creation[] {
    const chain: Creation[] = [this];
    for (let { parent } = this as Creation; parent && !parent.isOver; { parent } = parent) {
      chain.push(parent);
    }
    return chain.reverse();
  }

  /** The same chain, as plain data. */
  get requests(): BeanRequest[] {
    return this.chain.map(({ name, request: { via, location } }) => ({ name, via, location }));
  }

  record(call: LifecycleCall): void {
    this.lifecycle.push(call);
  }

  whenOver(): Promise<void> {
    return new Promise((resolve) => this.listeners.push(resolve));
  }

  end(): void {
    this.isOver = true;
    for (const listener of this.listeners) listener();
  }
}

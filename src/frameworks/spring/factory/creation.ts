import type { BeanRequest, LifecycleCall, Location, UnknownCause } from '../../../model/index.js';
import type { BeanDefinition } from '../bean-definition.js';
import type { Plain } from '../user-code/runtime.js';

/** A request for a bean, from another bean or from the container. */
export interface Request {
  via: string;
  location?: Location;
  /** The arguments of a call to a sibling `@Bean` method, used instead of injected ones. */
  args?: Plain[];
  uncertainty?: UnknownCause;
  /** Set if the bean is left out when it needs one that is in creation, as `getBeansOfType` does. */
  skipsCycles?: boolean;
}

/** A bean in creation. */
export class Creation {
  /** Set if it is uncertain whether the bean is created at all. */
  readonly uncertainty: UnknownCause | undefined;
  readonly lifecycle: LifecycleCall[] = [];
  /**
   * Spring's early reference: the instance, from when it is constructed, before injection and
   * initialisation. `takenBy` is the first other bean that received it to resolve a cycle.
   */
  early: { object: Plain; takenBy?: string } | undefined;
  isInFactoryMethod = false;
  isOver = false;
  private readonly listeners: (() => void)[] = [];

  constructor(
    readonly name: string,
    readonly definition: BeanDefinition,
    readonly request: Request,
    /** The bean whose creation requested this one. */
    readonly parent: Creation | undefined,
  ) {
    const inherited = definition.isEager ? undefined : (request.uncertainty ?? parent?.uncertainty);
    this.uncertainty = definition.unknown ?? inherited;
  }

  /** The beans in creation that led to this one, outermost first, ending with this one. */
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

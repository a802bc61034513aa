// The `ConfigurableEnvironment` that user code is given.
import type { UnknownCause } from '../../../model/index.js';
import type { Context } from '../context.js';
import { UnresolvedPlaceholder } from '../environment/placeholders.js';
import { MalformedProfileError } from '../environment/profiles.js';
import { mapSource, type PropertyValue } from '../environment/property-source.js';
import { distributing, type ApiMethods } from './distribute.js';
import {
  ContainerError,
  elementsOf,
  Exposed,
  Fields,
  unknownIn,
  UnknownValue,
  type Plain,
} from './runtime.js';

export class EnvironmentApi {
  readonly exposed: Exposed;

  constructor(private readonly context: Context) {
    const sources = new Exposed(
      {
        addFirst: (source) => this.addSource(source, 0),
        addLast: (source) => this.addSource(source, undefined),
      },
      (cause) => this.giveUp(cause),
    );
    this.exposed = new Exposed({
      ...distributing(context, this.readers()),
      addActiveProfile: (name) => this.addActiveProfile(name),
      getPropertySources: () => sources,
    });
  }

  private addActiveProfile(name: Plain): void {
    const { environment, trace, runtime, uncertainty } = this.context;
    const unknown = uncertainty ?? unknownIn(name);
    if (unknown) {
      environment.profileGap ??= unknown;
      return this.giveUp(unknown);
    }
    environment.activeProfiles = [...new Set([...environment.activeProfiles, String(name)])];
    trace.step('profiles', `activate the profile ${String(name)}`, {
      location: runtime.caller.location,
    });
  }

  private addSource(given: Plain, position: number | undefined): void {
    const { environment, runtime, uncertainty } = this.context;
    const { location } = runtime.caller;
    const name = runtime.read(given, 'name');
    const data = runtime.data(runtime.read(given, 'source'));
    if (!(data instanceof Fields)) {
      const message = 'this is no MapPropertySource of an object literal';
      return this.giveUp(unknownIn(data) ?? { reason: 'unsupported', message, location });
    }
    const entries = [...data.values]
      .filter(([, value]) => value !== undefined && value !== null)
      .map(([key, value]): [string, Omit<PropertyValue, 'source'>] => {
        const unknown = uncertainty ?? unknownIn(value);
        return [key, { value: unknown ? '…' : String(value), location, unknown }];
      });
    const source = mapSource(typeof name === 'string' ? name : 'added by code', entries);
    // A source replaces one of the same name.
    environment.sources = environment.sources.filter((each) => each.name !== source.name);
    environment.add(source, position, location);
  }

  private giveUp(cause: UnknownCause): void {
    const { context } = this;
    context.environment.gap ??= cause;
    context.reportUnknown(
      ['environment'],
      'This code may change the environment in unknown ways.',
      cause,
      context.runtime.caller.location,
    );
  }

  private readers(): ApiMethods {
    const { context } = this;
    const unlessGap = (answer: Plain): Plain => {
      const { gap } = context.environment;
      return gap ? new UnknownValue(gap, [answer]) : answer;
    };
    return {
      getProperty: (key, fallback) => {
        const found = context.environment.find(String(key));
        if (found?.unknown) return new UnknownValue(found.unknown);
        return found ? this.resolve(found.value, false) : unlessGap(fallback);
      },
      containsProperty: (key) =>
        context.environment.find(String(key)) !== undefined || unlessGap(false),
      getActiveProfiles: () => [...context.environment.activeProfiles],
      acceptsProfiles: (...expressions) => {
        const { elements, gap } = elementsOf(expressions.map((each) => context.runtime.data(each)));
        const uncertainty = gap ?? elements.find((each) => each.uncertainty)?.uncertainty;
        if (uncertainty) return new UnknownValue(uncertainty);
        return this.acceptsProfiles(elements.map(({ value }) => String(value)));
      },
      resolvePlaceholders: (text) => this.resolve(String(text), true),
    };
  }

  private acceptsProfiles(expressions: string[]): Plain {
    const { context } = this;
    try {
      return context.environment.acceptsProfiles(expressions);
    } catch (error) {
      if (!(error instanceof MalformedProfileError)) throw error;
      context.reportMalformedProfile(error, context.runtime.caller.location);
      return new UnknownValue({ reason: 'threw', message: 'this profile expression is malformed' });
    }
  }

  resolve(text: string, lenient: boolean): Plain {
    const { environment, runtime } = this.context;
    try {
      const { value, unknown } = environment.resolve(text, lenient);
      return unknown ? new UnknownValue(unknown) : value;
    } catch (error) {
      if (!(error instanceof UnresolvedPlaceholder)) throw error;
      throw new ContainerError(environment.problemFor(error, 'This call', runtime.caller.location));
    }
  }
}

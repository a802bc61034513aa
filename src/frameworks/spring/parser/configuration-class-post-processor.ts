import { count } from '../../../model/index.js';
import type { Context } from '../context.js';
import type { ClassMetadata } from '../metadata/class-metadata.js';
import { annotatedOrder, sortByRank } from '../ordering.js';
import { checkCandidate, recordCandidate, type Detection } from './candidates.js';
import { DefinitionReader } from './definition-reader.js';
import { ConfigurationClassParser } from './parser.js';

interface Checked {
  name: string;
  type: ClassMetadata;
  detection: Detection;
}

/** Far more than a real application needs, since each round requires a class not yet parsed. */
const MAX_ROUNDS = 500;

/**
 * The registry post-processor that parses configuration classes. It repeats in rounds until no new
 * candidates appear.
 */
export class ConfigurationClassPostProcessor {
  readonly parser: ConfigurationClassParser;
  private readonly reader: DefinitionReader;
  private readonly loaded = new Set<ClassMetadata>();

  constructor(private readonly context: Context) {
    this.parser = new ConfigurationClassParser(context);
    this.reader = new DefinitionReader(context, this.parser);
  }

  postProcessBeanDefinitionRegistry(): void {
    const { registry, trace } = this.context;
    let checkedNames = new Set<string>();
    for (let round = 1; round <= MAX_ROUNDS; round += 1) {
      const fresh = registry.names().filter((name) => !checkedNames.has(name));
      checkedNames = new Set(registry.names());
      const candidates = this.findCandidates(fresh, round);
      if (candidates.length === 0) return;
      const names = candidates.map(({ name }) => name);
      const heading = `parse round ${round}: ${count(names.length, 'candidate')}`;
      trace.within(trace.step('round', heading, { phase: 'candidates', round }), () => {
        this.parser.parse(names, round);
        this.loadParsed();
      });
    }
    const message = `configuration parsing has not ended after ${MAX_ROUNDS} rounds`;
    this.context.reportGap(['parsing-rounds'], 'Further configuration classes are unknown.', {
      reason: 'budget',
      message,
    });
  }

  /** Enables full mode and `ImportAware`. A bean created before this point gets neither. */
  postProcessBeanFactory(): void {
    this.context.factory.enhanceConfigurationClasses((type) =>
      this.parser.importStack.importingClassFor(type),
    );
  }

  private findCandidates(names: string[], round: number): Checked[] {
    const { context } = this;
    const checked = names.flatMap((name): Checked[] => {
      const definition = context.registry.find(name);
      const detection = definition && checkCandidate(context, definition);
      const type = definition?.beanClass;
      return type && detection && !this.loaded.has(type) ? [{ name, type, detection }] : [];
    });
    // Spring sorts the candidates only in the first round.
    const sorted =
      round === 1 ? sortByRank(checked, ({ type }) => ({ order: annotatedOrder(type) })) : checked;
    const recorded = new Set(context.result.candidates.map(({ bean }) => bean));
    for (const { name, type, detection } of sorted) {
      if (!recorded.has(name)) recordCandidate(context, name, type, detection, round);
    }
    return sorted.filter(({ detection }) => detection.mode);
  }

  private loadParsed(): void {
    const { trace } = this.context;
    const parsed = [...this.parser.configurationClasses.values()];
    const fresh = parsed.filter(({ metadata }) => !this.loaded.has(metadata));
    for (const { metadata } of fresh) this.loaded.add(metadata);
    const heading = `load the definitions of ${count(fresh.length, 'class', 'classes')}`;
    trace.within(trace.step('load', heading, { phase: 'loadBeanDefinitions' }), () =>
      this.reader.loadBeanDefinitions(fresh),
    );
  }
}

import { maskSource, rootCause } from '../../../model/index.js';
import type { ConditionOutcome, UnknownCause } from '../../../model/index.js';
import type { Context } from '../context.js';
import type { AnnotationName } from '../metadata/annotation-types.js';
import type { Annotation } from '../metadata/annotations.js';
import { ClassMetadata } from '../metadata/class-metadata.js';
import { HIGHEST_PRECEDENCE, LOWEST_PRECEDENCE, rankOfObject, sortByRank } from '../ordering.js';
import { configurationModeOf } from '../parser/candidates.js';
import type { Absence } from '../parser/records.js';
import { elementsOf, UnknownValue, type Plain } from '../user-code/runtime.js';
import { unknownAnswer, unlessUnknown } from './condition.js';
import type { Answer, Facts, PendingCondition, Phase, Subject } from './condition.js';
import { nestedAnswer } from './nested.js';
import { answerGiven, onExpression } from './on-code.js';
import { onBean } from './on-bean.js';
import { onClass, onProfile, onProperty, onResource } from './on-environment.js';

export interface Verdict {
  /** The condition that did not match. */
  refusal?: ConditionOutcome;
  /** Set if a condition's outcome is unknown, which makes the subject uncertain. */
  unknown?: UnknownCause;
}

interface BuiltIn {
  order?: number;
  phase?: Phase;
  evaluate(context: Context, annotation: Annotation, subject: Subject): Answer;
}

const beanCondition: BuiltIn = { phase: 'REGISTER_BEAN', evaluate: onBean };

/**
 * The built-in conditions, with Spring Boot's orders. Order matters because evaluation stops at the
 * first condition that does not match.
 */
const BUILT_IN: Partial<Record<AnnotationName, BuiltIn>> = {
  ConditionalOnClass: { order: HIGHEST_PRECEDENCE, evaluate: onClass },
  ConditionalOnMissingClass: { order: HIGHEST_PRECEDENCE, evaluate: onClass },
  ConditionalOnResource: { order: HIGHEST_PRECEDENCE + 20, evaluate: onResource },
  ConditionalOnProperty: { order: HIGHEST_PRECEDENCE + 40, evaluate: onProperty },
  ConditionalOnExpression: { order: LOWEST_PRECEDENCE - 20, evaluate: onExpression },
  ConditionalOnBean: beanCondition,
  ConditionalOnSingleCandidate: beanCondition,
  ConditionalOnMissingBean: beanCondition,
};

export const absenceFor = (outcome: ConditionOutcome): Absence => ({
  kind: 'condition',
  reason: `${outcome.condition} did not match: ${outcome.evidence}`,
  location: outcome.location,
  condition: outcome,
});

/** Evaluates conditions as Spring's `ConditionEvaluator` does, and records the evidence. */
export class ConditionEvaluator {
  /** For each class, the indexes in `Report.conditions` of its own and its methods' outcomes. */
  readonly outcomesByClass = new Map<ClassMetadata, number[]>();

  private readonly openFacts = new Map<ConditionOutcome, Facts>();

  constructor(private readonly context: Context) {}

  /** `phase` defaults to PARSE_CONFIGURATION for a configuration class, else to REGISTER_BEAN. */
  forClass(type: ClassMetadata, phase?: Phase): Verdict {
    const subject = { type, annotations: type.annotations };
    const pendingConditions = this.conditionsOn(subject);
    if (pendingConditions.length === 0) return {};
    const usual = configurationModeOf(type).mode ? 'PARSE_CONFIGURATION' : 'REGISTER_BEAN';
    return this.evaluate(subject, pendingConditions, phase ?? usual);
  }

  forBeanMethod(subject: Subject): Verdict {
    return this.evaluate(subject, this.conditionsOn(subject), 'REGISTER_BEAN');
  }

  /** Call after start-up: some facts, such as a bean registered too late, are known only then. */
  completeFacts(): void {
    for (const [outcome, facts] of this.openFacts) outcome.facts = facts(outcome);
  }

  private evaluate(subject: Subject, pendingConditions: PendingCondition[], phase: Phase): Verdict {
    let unknown: UnknownCause | undefined;
    for (const pending of sortByRank(pendingConditions, ({ rank }) => rank)) {
      if (pending.phase && pending.phase !== phase) continue;
      const outcome = this.record(subject, pending, phase);
      if (outcome.outcome === 'no-match') return { refusal: outcome };
      unknown ??= outcome.unknown;
    }
    return { unknown };
  }

  private record(
    { type, method }: Subject,
    pending: PendingCondition,
    phase: Phase,
  ): ConditionOutcome {
    const { context } = this;
    const { label: condition, location } = pending;
    const target = method ? `${method.owner.simpleName}#${method.name}` : type.simpleName;
    const { facts, ...given } = pending.evaluate();
    const { index: step } = context.trace.step(
      'condition',
      `${condition} on ${target}: ${given.outcome}`,
      { location, subject: type.name, title: `${condition} on ${target}` },
    );
    const outcome: ConditionOutcome = {
      target,
      method: method?.name,
      condition,
      phase,
      ...given,
      facts: [],
      location,
      step,
    };
    if (facts) this.openFacts.set(outcome, facts);
    const position = context.result.conditions.push(outcome) - 1;
    const positions = this.outcomesByClass.get(type) ?? [];
    positions.push(position);
    this.outcomesByClass.set(type, positions);
    // Skip the report if the root cause of this unknown has already been reported.
    if (given.unknown && !context.reportedUnknowns.has(rootCause(given.unknown))) {
      context.reportUnknown(
        ['condition', target],
        `Whether ${condition} on ${target} matches is unknown.`,
        given.unknown,
        location,
      );
    }
    return outcome;
  }

  private conditionsOn(subject: Subject): PendingCondition[] {
    const { context } = this;
    const profiles = subject.annotations.all('Profile');
    return subject.annotations.merged.flatMap((annotation): PendingCondition[] => {
      if (annotation.is('Conditional')) return this.customConditions(annotation, subject);
      const builtIn = annotation.composedBy
        ? undefined
        : BUILT_IN[annotation.name as AnnotationName];
      if (!builtIn && annotation !== profiles[0]) return [];
      const describe = (each: Annotation): string =>
        maskSource(each.describe((value) => context.classes.nameOf(value)));
      const evaluate = (): Answer =>
        builtIn
          ? unlessUnknown(annotation, () => builtIn.evaluate(context, annotation, subject))
          : onProfile(context, profiles);
      const label = (builtIn ? [annotation] : profiles).map(describe).join(' or ');
      const { location } = annotation.root;
      return [
        { label, location, rank: { order: builtIn?.order }, phase: builtIn?.phase, evaluate },
      ];
    });
  }

  private customConditions(annotation: Annotation, subject: Subject): PendingCondition[] {
    const { context } = this;
    const { classes, hooks } = context;
    const { location } = annotation.root;
    const { elements, gap } = elementsOf(annotation.attributes.value);
    const references: Plain[] = elements.map(({ value, uncertainty }) =>
      uncertainty ? new UnknownValue(uncertainty) : value,
    );
    return [...references, ...(gap ? [new UnknownValue(gap)] : [])].map((reference) => {
      const type = classes.resolve(reference);
      const label = `${annotation.path}(${classes.nameOf(reference)})`;
      const notAClass: UnknownCause = {
        reason: 'unsupported',
        message: 'this is not a class',
        location,
      };
      const condition =
        type instanceof ClassMetadata
          ? hooks.create(type, false)
          : (type ?? new UnknownValue(notAClass));
      const phase = hooks.hasRole(condition, 'ConfigurationCondition')
        ? hooks.call(condition, 'getConfigurationPhase', [])
        : undefined;
      const required = typeof phase === 'string' ? (phase as Phase) : undefined;
      const evaluate = (): Answer => {
        if (phase instanceof UnknownValue) return unknownAnswer(phase.cause);
        const conditionsOf = (member: ClassMetadata): PendingCondition[] =>
          this.conditionsOn({ type: member, annotations: member.annotations });
        const nested =
          type instanceof ClassMetadata && nestedAnswer(context, type, required, conditionsOf);
        return nested || this.evaluateCustom(condition, subject);
      };
      return { label, location, rank: rankOfObject(context, condition), phase: required, evaluate };
    });
  }

  private evaluateCustom(condition: Plain, { type, method, annotations }: Subject): Answer {
    const { api, hooks, environment } = this.context;
    const metadata = api.metadata(method?.owner ?? type, annotations);
    const { result, reads } = environment.watching(() =>
      hooks.call(condition, 'matches', [api.conditionContext, metadata]),
    );
    const label = hooks.label(condition, 'matches');
    if (result instanceof UnknownValue) {
      return unknownAnswer(result.cause, `${label} cannot be worked out`);
    }
    return answerGiven(
      this.context,
      Boolean(result),
      `${label} returned ${Boolean(result)}`,
      reads,
    );
  }
}

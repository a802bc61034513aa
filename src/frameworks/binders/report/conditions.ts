// The branches and constraints that decide each binding, and the variables that they read.
import { alternativesOf, Unknown } from '../../../evaluator/index.js';
import { groupBy } from '../../../model/index.js';
import type { AbsentBean, ConditionOutcome, UnknownCause } from '../../../model/index.js';
import { branchAround } from '../../../source/index.js';
import { AffectingVariables, type Influence } from '../../loading/variables.js';
import { plainFrame } from '../checks/bindings.js';
import type { Context } from '../context.js';
import { Reach, type Binding, type Verdict } from '../graph.js';
import { linkTo, type Description } from './description.js';

/** The same for a binding in both runs. */
const identityOf = (context: Context, binding: Binding): string =>
  JSON.stringify([binding.added.location, context.nameOf(binding.token), context.typeOf(binding)]);

/** What a constraint answers, if that is the same for every request. */
function fixedVerdict({ evaluator }: Context, binding: Binding): Verdict['matches'] | undefined {
  let verdict: Verdict | undefined;
  if (binding.constraint) {
    evaluator.asEvaluation(() => {
      verdict = binding.constraint?.test(plainFrame(binding).request, binding);
    });
  }
  return verdict?.reach === Reach.Nothing ? verdict.matches : undefined;
}

function outcomeOf(result: Verdict['matches'] | undefined): ConditionOutcome['outcome'] {
  if (typeof result === 'object') return 'unknown';
  return result ? 'match' : 'no-match';
}

/** Compares the `actual` run with `reloaded`, the run in which the variables are unknown. */
export function influenceOfVariables(
  actual: Context,
  reloaded: Context,
  description: Description,
): Influence {
  const variables = new AffectingVariables(actual.loader, reloaded.loader);
  const counterparts = groupBy(actual.present, (binding) => identityOf(actual, binding));
  const conditions: ConditionOutcome[] = [];
  const absentBeans: AbsentBean[] = [];
  for (const { cause, location } of reloaded.containers.unknowns) {
    variables.addSwitches({ ...cause, location });
  }

  for (const binding of reloaded.present) {
    const [match] = counterparts.get(identityOf(reloaded, binding)) ?? [];
    const { token, target, form, constraint, added } = binding;
    const isChoice = form === 'class' || form === 'alias';
    const add = (
      cause: UnknownCause,
      condition: string,
      result: Verdict['matches'] | undefined,
    ): ConditionOutcome => {
      variables.addSwitches(cause);
      const outcome = {
        target: reloaded.labelOf(binding),
        bean: match && description.idOf(match),
        condition,
        outcome: outcomeOf(result),
        ...variables.explain(cause),
        location: reloaded.isOwn(cause.location) ? cause.location : added.location,
        step: match ? description.stepFor(match) : 0,
      };
      conditions.push(outcome);
      return outcome;
    };
    if (isChoice && alternativesOf(target).some((each) => each instanceof Unknown || !each)) {
      if (target instanceof Unknown) {
        variables.addSwitches({ ...target.cause, location: added.location });
      }
      continue;
    }
    const cause = reloaded.uncertaintyOf(binding);
    if (cause?.variables) {
      const text =
        cause.test !== undefined && reloaded.isOwn(cause.location)
          ? `the branch on ${cause.test}`
          : 'the choice';
      const condition = add(cause, text, match && (actual.uncertaintyOf(match) ?? true));
      if (!match) {
        const { evidence: reason, location } = condition;
        const origin = { kind: 'binding' as const, links: [linkTo(reloaded, binding)] };
        const names = {
          name: reloaded.nameOf(token),
          module: reloaded.ownerName(binding),
          type: reloaded.typeOf(binding),
        };
        absentBeans.push({
          ...names,
          kind: 'condition',
          reason,
          condition,
          location,
          origin,
          step: 0,
        });
      }
    }
    const verdict = match && fixedVerdict(reloaded, binding);
    if (match && constraint && typeof verdict === 'object' && verdict.variables) {
      add(
        { ...verdict, location: constraint.location },
        constraint.written,
        fixedVerdict(actual, match),
      );
    }
  }
  return { ...variables.summary, conditions, absentBeans };
}

/** The branches and constraints that no variable explains. */
export function branchConditions(
  context: Context,
  description: Description,
  known: ConditionOutcome[],
): ConditionOutcome[] {
  const explained = new Set(known.map(({ bean }) => bean));
  return context.present.flatMap((binding): ConditionOutcome[] => {
    const bean = description.idOf(binding);
    const { added, constraint } = binding;
    if (explained.has(bean)) return [];
    const base = {
      target: context.labelOf(binding),
      bean,
      facts: [],
      step: description.stepFor(binding),
    };
    const conditions: ConditionOutcome[] = [];
    const branch =
      added.location &&
      context.isOwn(added.location) &&
      branchAround(context.project, added.location);
    if (branch) {
      conditions.push({
        ...base,
        condition: `the branch on ${branch.test}`,
        outcome: outcomeOf(added.uncertainty ?? true),
        evidence: added.uncertainty ? 'it could go either way' : `it is ${branch.side}`,
        location: branch.location,
      });
    }
    const verdict = fixedVerdict(context, binding);
    if (constraint && verdict !== undefined) {
      const evidence =
        typeof verdict === 'object' ? verdict.message : `it is ${verdict} for every request`;
      conditions.push({
        ...base,
        condition: constraint.written,
        outcome: outcomeOf(verdict),
        evidence,
        location: constraint.location,
      });
    }
    return conditions;
  });
}

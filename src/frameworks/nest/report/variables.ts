// Finds the environment variables that affect the graph. The application is loaded a second time
// with its variables unknown. If an import or provider becomes uncertain in that run, it depends on
// a branch, and the branch's unknown records which variables the test reads.
import type { ConditionOutcome, Location, Origin, UnknownCause } from '../../../model/index.js';
import { AffectingVariables, type Influence } from '../../loading/variables.js';
import type { Context } from '../context.js';
import type { NestModule } from '../graph.js';

/** An import, provider or `useClass` class of a module, which may depend on a branch. */
interface Choice {
  target: string;
  /** Set for an import. */
  imported?: NestModule;
  uncertainty: UnknownCause | undefined;
  location: Location | undefined;
}

const identityOf = ({ name, location }: NestModule): string =>
  `${name} ${JSON.stringify(location)}`;

function choicesOf(context: Context, module: NestModule): Choice[] {
  return [
    ...module.imports.map(({ module: imported, uncertainty, location }) => ({
      target: imported.name,
      imported,
      uncertainty,
      location,
    })),
    ...module.beans.flatMap(({ name, uncertainty, location, classes, token }) => [
      { target: name, uncertainty, location },
      ...classes
        .filter(({ value }) => value !== token)
        .map((each) => ({
          target: context.nameOf(each.value),
          uncertainty: each.uncertainty,
          location,
        })),
    ]),
  ];
}

/** Compares the `actual` run with `reloaded`, the run in which the variables are unknown. */
export function influenceOfVariables(actual: Context, reloaded: Context): Influence {
  const present = new Map<string, NestModule[]>();
  for (const module of actual.modules) {
    present.set(identityOf(module), [...(present.get(identityOf(module)) ?? []), module]);
  }
  const variables = new AffectingVariables(actual.loader, reloaded.loader);
  const influence: Pick<Influence, 'conditions' | 'absentBeans'> = {
    conditions: [],
    absentBeans: [],
  };
  const outcomeFor = (
    target: string,
    module: NestModule,
    cause: UnknownCause,
    at: Location | undefined,
  ): Omit<ConditionOutcome, 'outcome' | 'step'> => {
    const isOwnBranch = actual.isOwn(cause.location) && cause.test !== undefined;
    return {
      target,
      condition: isOwnBranch ? `the branch on ${cause.test}` : `the choice in ${module.name}`,
      ...variables.explain(cause),
      location: isOwnBranch ? cause.location : at,
    };
  };

  const originIn = (
    module: NestModule,
    label: string,
    location: Location | undefined,
  ): { origin: Origin; step: number } => {
    const links = [{ label, location }];
    let outer = module;
    for (let [edge] = outer.importedBy; edge; [edge] = outer.importedBy) {
      if (present.has(identityOf(outer))) break;
      links.unshift({ label: outer.name, location: edge.location });
      outer = edge.from;
    }
    const counterpart = present.get(identityOf(outer))?.[0];
    return {
      origin: { kind: 'provider', from: counterpart?.id, links },
      step: counterpart?.step ?? 0,
    };
  };

  for (const module of reloaded.modules) {
    const counterparts = present.get(identityOf(module));
    const taken = counterparts?.flatMap((counterpart) => choicesOf(actual, counterpart)) ?? [];
    for (const { cause, location } of counterparts ? module.gaps : []) {
      variables.addSwitches({ ...cause, location });
    }
    for (const { target, imported, uncertainty, location } of choicesOf(reloaded, module)) {
      const cause = counterparts ? uncertainty : module.unknown;
      if (!cause?.variables) continue;
      const match = taken.find((each) => each.target === target);
      const { origin, step } = originIn(module, target, location);
      const isListed = counterparts !== undefined || actual.isOwn(location);
      if (!isListed) continue;
      const condition = {
        ...outcomeFor(target, module, cause, location),
        outcome: outcomeOf(match),
        step,
      };
      if (counterparts) {
        influence.conditions.push(condition);
        variables.addSwitches(cause);
      }
      // A module that this import leaves out may still be imported elsewhere.
      if (match || (imported && !imported.dynamic && present.has(identityOf(imported)))) continue;
      influence.absentBeans.push({
        name: target,
        module: imported ? undefined : module.name,
        type: target,
        kind: 'condition',
        reason: condition.evidence,
        leftOutWith: counterparts ? undefined : module.name,
        condition,
        location: condition.location,
        origin,
        step,
      });
    }
  }
  return { ...influence, ...variables.summary };
}

function outcomeOf(taken: Choice | undefined): ConditionOutcome['outcome'] {
  if (!taken) return 'no-match';
  return taken.uncertainty ? 'unknown' : 'match';
}

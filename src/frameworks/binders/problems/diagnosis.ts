// Explains why a request has no binding.
import { FunctionValue, type Value } from '../../../evaluator/index.js';
import { count, nearNames } from '../../../model/index.js';
import type { Problem, RelatedPlace } from '../../../model/index.js';
import { callsIn, loadedFiles } from '../checks/look-ups.js';
import type { Context } from '../context.js';
import { ancestryOf, type Binding, type Point, type Request, type Selection } from '../graph.js';

export interface Diagnosis extends Pick<Problem, 'help' | 'remedies'> {
  /** Completes "…, but". */
  finding: string;
  related: RelatedPlace[];
}

type Attempt = (context: Context, request: Request, selection: Selection) => Diagnosis | undefined;

const placeOf = (message: string, { added }: Binding): RelatedPlace => ({
  message,
  location: added.location,
});

const notBound = ({ words }: Context): string => `it is not ${words.participle}`;

const rejected: Attempt = (context, _, { passedOver }) => {
  if (passedOver.length === 0) return undefined;
  const amount =
    passedOver.length > 1
      ? `none of its ${count(passedOver.length, context.words.noun)} matches`
      : `its ${context.words.noun} does not match`;
  return {
    finding: amount,
    help: 'Change the name or tags that are asked for, or add a binding whose constraint matches.',
    related: passedOver.map((binding) => ({
      message: `${context.typeOf(binding)} is only for ${binding.constraint?.written}`,
      location: binding.constraint?.location,
    })),
  };
};

const boundLater: Attempt = (context, { container, point }) => {
  const { participle, verb } = context.words;
  const [match] = context.containers.visible(container, point.token);
  return (
    match && {
      finding: `it is not ${participle} yet`,
      help: `Move the code that ${verb}s it before this request.`,
      related: [placeOf(`it is ${participle} later, here`, match.binding)],
    }
  );
};

const removed: Attempt = (context, { container, point }) => {
  const bindings = [...ancestryOf(container)].flatMap(
    (each) => each.bindings.get(point.token) ?? [],
  );
  const removal = bindings.flatMap(({ removals }) => removals).findLast(({ holds }) => holds);
  return (
    removal && {
      finding: `its ${context.words.noun} has been removed`,
      help: `Keep the ${context.words.noun}, or ${context.words.verb} it again.`,
      related: [{ message: 'it is removed here', location: removal.location }],
    }
  );
};

const inOtherContainer: Attempt = (context, { container, point }) => {
  const { participle, verb } = context.words;
  const other = context.present.find(({ token }) => token === point.token);
  if (!other) return undefined;
  const isChild = [...ancestryOf(other.container)].includes(container);
  const name = isChild
    ? `the child ${context.containerName(other.container)}`
    : 'another container';
  return {
    finding: `it is ${participle} only in ${name}`,
    help: `Ask that container, or ${verb} it in this one. A container sees only its parents' ${context.words.noun}s.`,
    related: [placeOf(`it is ${participle} here`, other)],
  };
};

const neverRun: Attempt = (context, { point }) => {
  const { participle, verb } = context.words;
  const calls = callsIn(context, loadedFiles(context), context.loader.binder.bindingMethods);
  const call = calls.find((each) => each.arguments()[0] === point.token);
  return (
    call && {
      finding: `it is ${participle} only by code that start-up does not run`,
      help: `Run that code during start-up, ${verb} it in every branch, or make the dependency optional.`,
      related: [{ message: `it would be ${participle} here`, location: call.location }],
    }
  );
};

const kindOf = (token: Value): string => (token instanceof FunctionValue ? 'class' : typeof token);

/** The name that a reader sees in a token, such as `Mailer` for `Symbol(Mailer)`. */
const plainName = (context: Context, token: Value): string =>
  typeof token === 'symbol' ? (token.description ?? '') : context.nameOf(token);

const otherToken: Attempt = (context, { point }) => {
  const { participle } = context.words;
  const wanted = plainName(context, point.token);
  const implementing = context.present.find(
    ({ form, target }) => form === 'class' && target === point.token,
  );
  const namesake = context.present.find(({ token }) => plainName(context, token) === wanted);
  const other = implementing ?? namesake;
  if (!other) return undefined;
  const kind = kindOf(other.token);
  const what = implementing
    ? `it is the class of the token ${context.nameOf(other.token)}`
    : `${kind === kindOf(point.token) ? 'another' : 'a'} ${kind} with the same name is ${participle} here`;
  return {
    finding: notBound(context),
    help: 'Use the same token on both sides.',
    related: [placeOf(what, other)],
  };
};

function erasedType({ words }: Context, { erased, location }: Point): Diagnosis | undefined {
  if (!erased) return undefined;
  const finding = 'the compiler records no class for that type';
  if (erased.because !== 'import-type' || !location) {
    return {
      finding,
      help: `Add @inject() with the token that is ${words.participle}.`,
      related: [],
    };
  }
  return {
    finding: `${finding}, because it is imported only as a type`,
    help: `Import ${erased.text} without "type", or add @inject() with its token.`,
    remedies: [
      {
        title: `Import ${erased.text} as a value`,
        safe: true,
        changes: [{ kind: 'import-as-value', at: location }],
      },
    ],
    related: [],
  };
}

export function diagnose(context: Context, request: Request, selection: Selection): Diagnosis {
  const { point } = request;
  const erased = erasedType(context, point);
  if (erased) return erased;
  for (const attempt of [rejected, boundLater, removed, inOtherContainer, neverRun, otherToken]) {
    const diagnosis = attempt(context, request, selection);
    if (diagnosis) return diagnosis;
  }
  const name = context.nameOf(point.token);
  const names = context.present.map(({ token }) => context.nameOf(token));
  const [near] = typeof point.token === 'string' ? nearNames(name, names, 1) : [];
  const written = typeof point.token === 'string' ? `'${name}'` : name;
  const isClass = point.token instanceof FunctionValue;
  const example = context.loader.binder.example(
    typeof point.token === 'symbol' ? '…' : written,
    isClass,
  );
  const advice = `Add a ${context.words.noun}, such as ${example}.`;
  return {
    finding: notBound(context),
    help: near ? `Did you mean ${near}? If not: ${advice}` : advice,
    related: [],
  };
}

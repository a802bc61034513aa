// The bindings and classes that the source has, and the containers end up without.
import { FunctionValue, isPrimitive } from '../../../evaluator/index.js';
import type { AbsentBean, Location, Report } from '../../../model/index.js';
import { branchAround } from '../../../source/index.js';
import { decoratedClasses } from '../../loading/other-classes.js';
import { callsIn, loadedFiles } from '../checks/look-ups.js';
import type { Context } from '../context.js';
import type { Description } from './description.js';

export function removedBindings(context: Context, description: Description): AbsentBean[] {
  const { containers, words } = context;
  return containers.bindings
    .filter(
      (binding) => binding.added.holds && !binding.isImplicit && !containers.presenceOf(binding),
    )
    .map((binding) => {
      const isReplaced = containers.own(binding.container, binding.token).length > 0;
      return {
        name: context.nameOf(binding.token),
        module: context.ownerName(binding),
        type: context.typeOf(binding),
        kind: isReplaced ? 'overridden' : 'removed',
        reason: `its ${words.noun} is ${isReplaced ? 'replaced' : 'removed'} later in start-up`,
        location: binding.removals.findLast(({ holds }) => holds)?.location,
        origin: description.originOf(binding),
        step: description.stepFor(binding, true),
      };
    });
}

function absent(
  name: string,
  location: Location | undefined,
  rest: Pick<AbsentBean, 'kind' | 'reason' | 'fix'>,
): AbsentBean {
  const origin = { kind: 'binding' as const, links: [{ label: name, location }] };
  return { name, type: name, location, origin, step: 0, ...rest };
}

/** The tokens that only code which start-up does not run would bind. */
export function unreachedBindings(context: Context, { beans, absentBeans }: Report): AbsentBean[] {
  const { project, containers, loader, words } = context;
  const known = new Set([...beans, ...absentBeans].map(({ name }) => name));
  return callsIn(context, loadedFiles(context), loader.binder.bindingMethods).flatMap((call) => {
    const [token] = containers.of(call.receiver()) ? call.arguments() : [];
    const isToken = token instanceof FunctionValue || (isPrimitive(token) && token !== undefined);
    if (!isToken || known.has(context.nameOf(token))) return [];
    const branch = branchAround(project, call.location);
    const reason = branch
      ? `the branch on ${branch.test} that would ${words.verb} it is not taken`
      : `start-up does not run the code that would ${words.verb} it`;
    return [absent(context.nameOf(token), call.location, { kind: 'unreached', reason })];
  });
}

/** The project's decorated classes that no binding uses. */
export function unboundClasses(context: Context, { beans, absentBeans }: Report): AbsentBean[] {
  const { evaluator, loader, words } = context;
  const known = new Set(
    [...beans, ...absentBeans].flatMap(({ name, type, supertypes = [] }) => [
      name,
      type,
      ...supertypes,
    ]),
  );
  const loaded = new Set(loadedFiles(context));
  const unknown = context.containers.all.find(({ gap }) => gap)?.gap ?? context.unseenCode;
  return decoratedClasses(context)
    .filter((type) => loader.dialect.isDecorated(type) && !known.has(type.name))
    .map((type) => {
      const { file } = type.scope.module;
      const cause = loaded.has(file)
        ? { reason: `no ${words.noun} uses it`, fix: loader.binder.example(type.name, true) }
        : {
            reason: 'start-up does not load its file',
            fix: `import it, and ${words.verb} it if its decorator does not`,
          };
      return {
        ...absent(type.name, evaluator.locate(type), { kind: 'not-provided', ...cause }),
        unknown,
      };
    });
}

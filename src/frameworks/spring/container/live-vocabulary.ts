import { ANNOTATION_TYPES } from '../metadata/annotation-types.js';
import * as vocabulary from '../../../vocabulary/index.js';
import type { Declarations } from './declarations.js';

/**
 * The `beanscope` module as a running application gets it. Its decorators keep their arguments,
 * and `becomeDefinition` makes each new definition one of the container's.
 */
export function liveVocabulary(
  declarations: Declarations,
  becomeDefinition: (object: object, args: unknown[]) => void,
): object {
  const decorators = [...ANNOTATION_TYPES.keys()].map((name) => {
    const type = (...args: unknown[]): object =>
      declarations.decoratorFor({ type, args, parts: [] });
    declarations.builtIns.add(type);
    return [name, Object.defineProperty(type, 'name', { value: name })];
  });
  const compose = (...decorators: unknown[]): object =>
    declarations.decoratorFor({
      parts: decorators.flatMap((each) => declarations.markOf(each) ?? []),
    });
  class GenericBeanDefinition {
    constructor(...args: unknown[]) {
      becomeDefinition(this, args);
    }
  }
  class RootBeanDefinition extends GenericBeanDefinition {}
  const own = { compose, GenericBeanDefinition, RootBeanDefinition };
  return asModule({ ...vocabulary, ...Object.fromEntries(decorators), ...own });
}

export const asModule = (exports: object): object =>
  Object.defineProperty(exports, '__esModule', { value: true });

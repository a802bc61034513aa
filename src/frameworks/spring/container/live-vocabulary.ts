import { ANNOTATION_TYPES } from '../metadata/annotation-types.js';
import * as vocabulary from '../../../vocabulary/index.js';
import type { Declarations } from './declarations.js';

/**
 * The `beanscope` module that a running application imports. Its decorators record their arguments,
 * and `bindDefinition` links each new bean definition object to the engine's own.
 */
export function liveVocabulary(
  declarations: Declarations,
  bindDefinition: (object: object, args: unknown[]) => void,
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
      bindDefinition(this, args);
    }
  }
  class RootBeanDefinition extends GenericBeanDefinition {}
  const own = { compose, GenericBeanDefinition, RootBeanDefinition };
  return asModule({ ...vocabulary, ...Object.fromEntries(decorators), ...own });
}

export const asModule = (exports: object): object =>
  Object.defineProperty(exports, '__esModule', { value: true });

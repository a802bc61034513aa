import { ANNOTATION_TYPES } from '../metadata/annotation-types.js';
import { STATIC_METHODS, type StaticMethod } from '../metadata/vocabulary-classes.js';
import * as vocabulary from '../../../vocabulary/index.js';
import type { Declarations } from './declarations.js';

interface Container {
  /** Links a new bean definition object to the engine's own. */
  bindDefinition(object: object, args: unknown[]): void;
  callStatic(method: StaticMethod, args: unknown[]): unknown;
}

/** The `beanscope` module that a running application imports. Its decorators record their arguments. */
export function liveVocabulary(
  declarations: Declarations,
  { bindDefinition, callStatic }: Container,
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
  const statics = Object.entries(STATIC_METHODS).map(([name, method]) => [
    name,
    { [method]: (...args: unknown[]) => callStatic(method, args) },
  ]);
  const own = {
    compose,
    GenericBeanDefinition,
    RootBeanDefinition,
    ...Object.fromEntries(statics),
  };
  return asModule({ ...vocabulary, ...Object.fromEntries(decorators), ...own });
}

export const asModule = (exports: object): object =>
  Object.defineProperty(exports, '__esModule', { value: true });

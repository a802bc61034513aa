import ts from '../typescript.cjs';

/** The parameter through which compiled code reaches its loader. */
export const BRIDGE = '__beanscope';

/**
 * The loader's hooks, which compiled code calls. `position` is a declaration's offset in its file.
 */
export interface Bridge {
  /** `import.meta`. */
  meta: object;
  /** A static import. The module's body yields or awaits what this returns. */
  import(specifier: string): unknown;
  /** `import()`. */
  importLater(specifier: string): Promise<unknown>;
  /** Called when a class has been defined. */
  defined(value: object, position: number): void;
  /** Called with a decorated class's final value, since a decorator may have replaced the class. */
  bound(value: object, position: number): void;
  /** Called with each top-level function that may be a composed annotation. */
  declared(value: object, name: string): void;
  /** Wraps such a function's result. `call` returns the function and its arguments by name. */
  returned(result: unknown, call: () => [object, Record<string, unknown>]): unknown;
  /** Wraps a decorator that is written without parentheses. */
  bare(decorator: unknown): unknown;
}

export function bridgeMember(name: keyof Bridge): ts.Expression {
  return ts.factory.createPropertyAccessExpression(ts.factory.createIdentifier(BRIDGE), name);
}

export function callBridge(name: keyof Bridge, ...args: ts.Expression[]): ts.Expression {
  return ts.factory.createCallExpression(bridgeMember(name), undefined, args);
}

import ts from '../typescript.cjs';

/** The parameter through which compiled code reaches its loader. */
export const BRIDGE = '__beanscope';

/** What compiled code calls. `position` is where a declaration's node begins in its file. */
export interface Bridge {
  /** `import.meta`. */
  meta: object;
  /** A static import. The module's body yields or awaits what this returns. */
  import(specifier: string): unknown;
  /** `import()`. */
  importLater(specifier: string): Promise<unknown>;
  /** A class has been defined. */
  defined(value: object, position: number): void;
  /** A class's name has got its value, which a decorator may have replaced. */
  bound(value: object, position: number): void;
  /** A function at the top of the file may be a composed annotation. */
  declared(value: object, name: string): void;
  /** Such a function returns. `call` gives the function, and its parameters by name. */
  returned(result: unknown, call: () => [object, Record<string, unknown>]): unknown;
  /** A decorator is written without parentheses. */
  bare(decorator: unknown): unknown;
}

export function bridgeMember(name: keyof Bridge): ts.Expression {
  return ts.factory.createPropertyAccessExpression(ts.factory.createIdentifier(BRIDGE), name);
}

export function callBridge(name: keyof Bridge, ...args: ts.Expression[]): ts.Expression {
  return ts.factory.createCallExpression(bridgeMember(name), undefined, args);
}

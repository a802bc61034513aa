// The top level of a file that does not run in order: a package's, or any file if the framework reads
// metadata without running it. A declaration may be evaluated when its name is first read.
import { declaredNames, DEFAULT_LOCAL } from '../../source/links.js';
import { boundNames, isAmbient } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import { defineClass } from '../classes/classes.js';
import { applyDecorators } from '../classes/decorators.js';
import { get } from '../operations/properties.js';
import type { NameOrigin } from '../options.js';
import type { Run } from '../run/run.js';
import { evaluateNamed } from '../syntax/expressions.js';
import { isConst, isVar } from '../syntax/hoisting.js';
import type { Binding } from '../syntax/scope.js';
import { declareVariable, execute } from '../syntax/statements.js';
import { ClassValue, ObjectValue, type Value } from '../values/index.js';
import { canWait, definingHasEffects, exportedName } from './deferral.js';
import type { ModuleRecord } from './module-record.js';
import { runsNoCode, runStatement, topLevelBinding, type Action } from './run-statement.js';

export class LazyStatements {
  constructor(
    private readonly run: Run,
    private readonly record: ModuleRecord,
  ) {}

  /** Declares a statement's names, and returns the actions to run when the module reaches it. */
  declare(node: ts.Statement): Action[] {
    if (ts.isFunctionDeclaration(node) && node.name && !isAmbient(node)) {
      this.substitute(node.name.text, 'function');
    }
    if (runsNoCode(node)) return [];
    if (ts.isVariableStatement(node)) {
      return node.declarationList.declarations.flatMap((each) => this.declareVariable(each));
    }
    if (ts.isClassDeclaration(node)) return this.declareClass(node);

    if (ts.isExportAssignment(node)) return this.declareDefault(node);

    if (ts.isEnumDeclaration(node) && this.substitute(node.name.text, 'enum')) return [];

    const perform = this.once(node, declaredNames(node), () =>
      execute(this.run, node, this.record.scope),
    );
    if (ts.isEnumDeclaration(node)) this.binding(node.name.text).isDeclaration = true;
    return [() => (ts.isExpressionStatement(node) && this.tryDefer(node, perform)) || perform()];
  }

  private declareClass(node: ts.ClassDeclaration): Action[] {
    const { run, record } = this;
    const name = node.name?.text ?? DEFAULT_LOCAL;
    if (this.substitute(name, 'class')) return [];
    const unnamed = run.options.anonymousClassName ?? 'default';
    const define = this.once(node, [name], () => {
      defineClass(run, node, record.scope, unnamed, (created) => this.assign(name, created));
    });
    this.binding(name).isDeclaration = true;
    if (!definingHasEffects(record, node)) return [];
    return [
      define,
      (): void => {
        const defined = this.binding(name).value;
        if (!(defined instanceof ClassValue)) return;
        applyDecorators(run, defined, 'with-effects');
        this.assign(name, defined.replacement ?? defined);
      },
    ];
  }

  private declareVariable(node: ts.VariableDeclaration): Action[] {
    const list = node.parent as ts.VariableDeclarationList;
    const { scope } = this.record;
    const names = boundNames(node.name);
    if (ts.isIdentifier(node.name) && this.substitute(node.name.text, 'function')) return [];
    const perform = (): void =>
      declareVariable(this.run, node, scope, (name, value) => this.assign(name, value));
    if (!isVar(list)) {
      for (const name of names) scope.declare(name, undefined, isConst(list));
      const initialize = this.once(node, names, perform);
      return [() => this.runOrDefer(node.initializer, names, initialize)];
    }
    // A `var` may be read or redeclared before the module reaches this declaration.
    if (!node.initializer) return [];
    return [
      (): void => {
        for (const name of names) this.binding(name).initializer?.();
        const initialize = this.once(node, names, perform, true);
        this.runOrDefer(node.initializer, names, initialize);
      },
    ];
  }

  private declareDefault(node: ts.ExportAssignment): Action[] {
    const initialize = this.once(node, [DEFAULT_LOCAL], () => {
      const value = evaluateNamed(this.run, node.expression, this.record.scope, 'default');
      this.assign(DEFAULT_LOCAL, value);
    });
    return [() => this.runOrDefer(node.expression, [DEFAULT_LOCAL], initialize)];
  }

  /** Lets the engine replace a value that the project declares. Returns whether it did. */
  private substitute(name: string, as: (NameOrigin & { kind: 'declared' })['as']): boolean {
    if (this.record.isLibrary) return false;
    const value = this.run.options.byName?.(name, { kind: 'declared', as });
    if (value !== undefined) this.record.scope.declare(name, value, true);
    return value !== undefined;
  }

  /**
   * Wraps `work` to run at most once: when the action is called, or when one of `names` is read.
   */
  private once(node: ts.Node, names: string[], work: Action, replaces = false): Action {
    let done = false;
    const perform = (): void => {
      if (done) return;
      done = true;
      runStatement(this.run, this.record, node, names, work);
    };
    for (const name of names) {
      const isNew = replaces || !this.record.scope.bindings.has(name);
      const binding = this.binding(name);
      if (isNew || binding.snapshot() === undefined) binding.initializer ??= perform;
    }
    return perform;
  }

  private runOrDefer(
    initializer: ts.Expression | undefined,
    names: string[],
    perform: Action,
  ): void {
    if (!canWait(this.record, initializer)) return perform();
    for (const name of names) this.binding(name).isDeferred = true;
  }

  /** Defers `exports.Name = Name` until the export is read, and returns whether it did. */
  private tryDefer({ expression }: ts.ExpressionStatement, perform: Action): boolean {
    const { run, record } = this;
    if (!record.defersWork) return false;
    const isAssignment =
      ts.isBinaryExpression(expression) &&
      expression.operatorToken.kind === ts.SyntaxKind.EqualsToken;
    const name = isAssignment && exportedName(record, expression.left);
    const { exports } = record;
    if (!name || !(exports instanceof ObjectValue) || !canWait(record, expression.right)) {
      return false;
    }
    const store = (value: Value): undefined =>
      void run.heap.journal.outside(() => exports.put(name, value));
    const read = (): Value => {
      store(undefined);
      perform();
      return get(run, exports, name);
    };
    const getter = run.create.native(name, { invoke: read });
    const setter = run.create.native(name, { invoke: (_, [value]) => store(value) });
    exports.define(name, { getter, setter, enumerable: true });
    return true;
  }

  private binding(name: string): Binding {
    return topLevelBinding(this.record, name);
  }

  private assign(name: string, value: Value): void {
    this.binding(name).value = value;
  }
}

// The top level of a file that runs as its compiled JavaScript would: all of it, from top to bottom.
import { declaredNames, DEFAULT_LOCAL } from '../../source/links.js';
import { isConstEnum } from '../../source/loaded-modules.js';
import { boundNames } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import { defineClass } from '../classes/classes.js';
import { applyDecorators } from '../classes/decorators.js';
import type { Run } from '../run/run.js';
import { evaluateNamed } from '../syntax/expressions.js';
import { isConst, isVar } from '../syntax/hoisting.js';
import { declareVariable, execute } from '../syntax/statements.js';
import type { Value } from '../values/index.js';
import type { ModuleRecord } from './module-record.js';
import { runsNoCode, runStatement, topLevelBinding, type Action } from './run-statement.js';

export class OrderedStatements {
  constructor(
    private readonly run: Run,
    private readonly record: ModuleRecord,
  ) {}

  /** Declares a statement's names, and returns the actions to run when the file reaches it. */
  declare(node: ts.Statement): Action[] {
    const { run, record } = this;
    if (runsNoCode(node)) return [];
    if (ts.isVariableStatement(node)) {
      return node.declarationList.declarations.flatMap((each) => this.declareVariable(each));
    }
    if (ts.isClassDeclaration(node)) return [this.declareClass(node)];
    if (ts.isExportAssignment(node)) {
      const evaluate = (): Value => evaluateNamed(run, node.expression, record.scope, 'default');
      return [this.action(node, [DEFAULT_LOCAL], () => this.assign(DEFAULT_LOCAL, evaluate()))];
    }
    const names = declaredNames(node);
    const isInlined =
      isConstEnum(node) || (record.compiler.inlinesEnums && ts.isEnumDeclaration(node));
    if (isInlined) return [this.declareConstEnum(node, names)];
    return [this.action(node, names, () => execute(run, node, record.scope))];
  }

  private declareVariable(node: ts.VariableDeclaration): Action[] {
    const { run, record } = this;
    const list = node.parent as ts.VariableDeclarationList;
    const names = boundNames(node.name);
    if (isVar(list) && !node.initializer) return [];
    if (!isVar(list)) {
      for (const name of names) record.scope.declare(name, undefined, isConst(list));
    }
    const assign = (name: string, value: Value): void => this.assign(name, value);
    return [this.action(node, names, () => declareVariable(run, node, record.scope, assign))];
  }

  private declareClass(node: ts.ClassDeclaration): Action {
    const { run, record } = this;
    const name = node.name?.text ?? DEFAULT_LOCAL;
    const unnamed = run.options.anonymousClassName ?? 'default';
    Object.assign(topLevelBinding(record, name), { isDeclaration: true, isClass: true });
    return this.action(node, [name], () => {
      const created = defineClass(run, node, record.scope, unnamed, (value) =>
        this.assign(name, value),
      );
      applyDecorators(run, created, 'all');
      this.assign(name, created.replacement ?? created);
    });
  }

  /** A compiler may inline its values, so they must be readable before the file has run. */
  private declareConstEnum(node: ts.Statement, [name = '']: string[]): Action {
    const { run, record } = this;
    const binding = topLevelBinding(record, name);
    Object.assign(binding, { isConstEnum: true, isDeclaration: true, pendingDeclaration: node });
    binding.initializer = () => {
      binding.initializer = undefined;
      runStatement(run, record, node, [name], () => execute(run, node, record.scope));
    };
    return () => {
      binding.initializer?.();
      binding.pendingDeclaration = undefined;
    };
  }

  private action(node: ts.Node, names: string[], work: Action): Action {
    const { run, record } = this;
    const bindings = names.map((name) => topLevelBinding(record, name));
    // A namespace may merge with a function, which is hoisted and so has its value already.
    for (const binding of bindings) {
      if (binding.snapshot() === undefined) binding.pendingDeclaration ??= node;
    }
    if (ts.isEnumDeclaration(node)) for (const binding of bindings) binding.isDeclaration = true;
    return () => {
      runStatement(run, record, node, names, work);
      for (const binding of bindings) binding.pendingDeclaration = undefined;
    };
  }

  private assign(name: string, value: Value): void {
    const binding = topLevelBinding(this.record, name);
    binding.pendingDeclaration = undefined;
    binding.value = value;
  }
}

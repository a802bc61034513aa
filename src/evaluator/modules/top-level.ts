// Runs a module's top level. Some statements run in order, and others are deferred until their
// value is read.
import { dirname } from 'node:path';
import { declaredNames, DEFAULT_LOCAL, linksOf, valueIdentifiers } from '../../source/links.js';
import { boundNames, isAmbient, rootOf } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import { escape } from '../branching/escape.js';
import { defineClass } from '../classes/classes.js';
import { applyDecorators } from '../classes/decorators.js';
import { known } from '../operations/conversions.js';
import { get } from '../operations/properties.js';
import type { NameOrigin } from '../options.js';
import { failureOf } from '../run/outcome.js';
import type { Run } from '../run/run.js';
import { HALTED } from '../run/signals.js';
import { makeClosure } from '../syntax/calls.js';
import { evaluateNamed } from '../syntax/expressions.js';
import { hoistVariables, isConst, isVar } from '../syntax/hoisting.js';
import type { Binding } from '../syntax/scope.js';
import { declareVariable, execute, hoistFunctions } from '../syntax/statements.js';
import { ClassValue, Closure, ObjectValue, Unknown, type Value } from '../values/index.js';
import type { ModuleRecord } from './module-record.js';
import { canWait, definingHasEffects, isFromPackage, isWaiting } from './relevance.js';

type Action = () => void;

/** Declares a module's names, and returns a function that runs its statements. */
export function declareTopLevel(run: Run, record: ModuleRecord): Action {
  const { tree, scope } = record;
  declareNodeWrapper(run, record);
  hoistVariables(tree, scope);
  hoistFunctions(run, tree.statements, scope);
  const topLevel = new TopLevel(run, record);
  const actions = tree.statements.flatMap((statement) => topLevel.declare(statement));
  linkImportsAndExports(run, record);
  return () => {
    for (const action of actions) if (!record.halted) action();
  };
}

function declareNodeWrapper(run: Run, record: ModuleRecord): void {
  const wrapper = record.scope.parent ?? record.scope;
  const require = run.create.native('require', {
    invoke: (_, [specifier]) => run.modules.request(String(known(specifier)), record, 'require'),
  });
  require.unknownProperties = {
    reason: 'run-time',
    message: 'this property of require is available only at run time',
  };
  wrapper.declare('require', require);
  wrapper.declare('module', record.module);
  wrapper.declare('exports', record.namespace);
  for (const [name, path] of Object.entries({
    __dirname: dirname(record.file),
    __filename: record.file,
  })) {
    const message = `${name} depends on where the program runs`;
    wrapper.declare(
      name,
      run.options.knowsFilePaths ? path : new Unknown({ reason: 'run-time', message }),
    );
  }
}

function linkImportsAndExports(run: Run, record: ModuleRecord): void {
  const { imports, exports, stars } = linksOf(record.tree);
  const { scope, namespace } = record;
  for (const [name, link] of imports) {
    const binding = scope.declare(name, undefined, true);
    binding.link = link;
    binding.reader = () => run.modules.importValue(link, record);
  }
  if (record.isCommonJs) return;
  namespace.put('__esModule', true, false);
  for (const [name, target] of exports) {
    const isType = typeof target === 'string' ? !scope.bindings.has(target) : target.typeOnly;
    if (isType) continue;
    const read = (): Value =>
      typeof target === 'string'
        ? scope.find(target)?.value
        : run.modules.importValue(target, record);
    namespace.define(name, { getter: run.create.native(name, { invoke: read }), enumerable: true });
  }
  for (const { specifier, typeOnly } of stars) {
    if (!typeOnly) namespace.stars.push({ specifier, style: record.style });
  }
}

class TopLevel {
  constructor(
    private readonly run: Run,
    private readonly record: ModuleRecord,
  ) {}

  /** Declares a statement's names, and returns the actions to run when the module reaches it. */
  declare(node: ts.Statement): Action[] {
    if (isAmbient(node) && !ts.isEnumDeclaration(node)) return [];
    if (ts.isVariableStatement(node)) {
      return node.declarationList.declarations.flatMap((each) => this.declareVariable(each));
    }
    if (ts.isClassDeclaration(node)) return this.declareClass(node);
    if (ts.isFunctionDeclaration(node)) return this.declareFunction(node);
    if (ts.isExportAssignment(node)) return this.declareDefault(node);
    if (ts.isImportEqualsDeclaration(node)) return this.declareAlias(node);
    if (ts.isEnumDeclaration(node) && this.substitute(node.name.text, 'enum')) return [];
    if (isTypeOrLink(node)) return [];
    const perform = this.once(node, declaredNames(node), () =>
      execute(this.run, node, this.record.scope),
    );
    if (ts.isEnumDeclaration(node)) this.binding(node.name.text).isDeclaration = true;
    return [() => (ts.isExpressionStatement(node) && this.tryDefer(node, perform)) || perform()];
  }

  private declareFunction(node: ts.FunctionDeclaration): Action[] {
    const { scope } = this.record;
    if (node.name) this.substitute(node.name.text, 'function');
    else if (node.body) scope.declare(DEFAULT_LOCAL, makeClosure(this.run, node, scope, 'default'));
    return [];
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
    if (!definingHasEffects(run, record, node)) return [];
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
    if (ts.isIdentifier(node.expression)) return [];
    const initialize = this.once(node, [DEFAULT_LOCAL], () => {
      const value = evaluateNamed(this.run, node.expression, this.record.scope, 'default');
      this.assign(DEFAULT_LOCAL, value);
    });
    return [() => this.runOrDefer(node.expression, [DEFAULT_LOCAL], initialize)];
  }

  /** `import Inner = Outer.Inner`. */
  private declareAlias(node: ts.ImportEqualsDeclaration): Action[] {
    if (ts.isExternalModuleReference(node.moduleReference)) return [];
    const [first = '', ...path] = node.moduleReference.getText().split('.');
    const { scope } = this.record;
    scope.declare(node.name.text, undefined, true).reader = () =>
      path.reduce((value, key) => get(this.run, value, key), scope.find(first)?.value);
    return [];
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
      const { run, record } = this;
      const outcome = run.loadOrder.during(record.isLibrary ? run.loadOrder.loading : record, () =>
        run.packageBudgets.load(record, () => void run.budget.nested(work)),
      );
      if (outcome.status === 'returned') return;
      const cause = failureOf(outcome, run.project);
      if (cause === HALTED) record.halted = true;
      else if (names.length === 0 || outcome.status === 'abandoned') {
        this.invalidateMentioned(node, cause);
      }
      for (const name of names) this.assign(name, new Unknown(cause));
    };
    for (const name of names) {
      const isNew = replaces || !this.record.scope.bindings.has(name);
      const binding = this.binding(name);
      if (isNew || binding.snapshot() === undefined) binding.initializer ??= perform;
    }
    return perform;
  }

  /**
   * Invalidates the variables that an unfinished statement mentions, as it may have changed them.
   */
  private invalidateMentioned(node: ts.Node, cause: Unknown['cause']): void {
    const names = valueIdentifiers(node);
    this.run.isolated(() => {
      for (const name of names) {
        const binding = this.record.scope.bindings.get(name);
        if (!binding || binding.initializer || isFromPackage(this.record, name)) continue;
        const { value } = binding;
        if (value instanceof Closure) {
          for (const inner of valueIdentifiers(value.node)) names.add(inner);
        } else if (!(value instanceof ClassValue)) {
          escape(this.run, [value], cause);
          binding.invalidate({ cause, widen: true });
        }
      }
      return undefined;
    });
  }

  private runOrDefer(
    initializer: ts.Expression | undefined,
    names: string[],
    perform: Action,
  ): void {
    if (!canWait(this.record, initializer)) return perform();
    for (const name of names) this.binding(name).isDeferred = true;
  }

  /**
   * Defers a statement that uses a deferred value, and returns whether it did. `schema.index(…)`
   * runs when `schema` is read. In a library, `exports.Name = Name` runs when the export is read.
   */
  private tryDefer({ expression }: ts.ExpressionStatement, perform: Action): boolean {
    const { run, record } = this;
    const root = rootOf(expression);
    if (ts.isCallExpression(expression) && ts.isIdentifier(root) && isWaiting(record, root.text)) {
      const binding = this.binding(root.text);
      if (record.isLibrary || binding.link || !canWait(record, expression)) return false;
      const initialize = binding.initializer;
      binding.initializer = () => {
        initialize?.();
        perform();
      };
      return true;
    }
    const isAssignment =
      ts.isBinaryExpression(expression) &&
      expression.operatorToken.kind === ts.SyntaxKind.EqualsToken;
    const name =
      isAssignment && /^(?:module\.)?exports\.(\w+)$/.exec(expression.left.getText())?.[1];
    const { exports } = record;
    if (
      !name ||
      !record.isLibrary ||
      !(exports instanceof ObjectValue) ||
      !canWait(record, expression.right)
    ) {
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
    const { scope } = this.record;
    return scope.bindings.get(name) ?? scope.declare(name, undefined);
  }

  private assign(name: string, value: Value): void {
    this.binding(name).value = value;
  }
}

const isTypeOrLink = (node: ts.Node): boolean =>
  ts.isImportDeclaration(node) ||
  ts.isExportDeclaration(node) ||
  ts.isInterfaceDeclaration(node) ||
  ts.isTypeAliasDeclaration(node);

// Enums and namespaces: the TypeScript-only declarations that create objects at run time.
import { declaredNames } from '../../source/links.js';
import { hasModifier, isAmbient, plainName } from '../../source/syntax.js';
import ts from '../../source/typescript.cjs';
import { binary } from '../operations/operators.js';
import { get } from '../operations/properties.js';
import type { Run } from '../run/run.js';
import { ClassValue, ObjectValue, type Value } from '../values/index.js';
import { evaluate } from './expressions.js';
import { hoistVariables } from './hoisting.js';
import type { Scope } from './scope.js';
import { execute, hoistFunctions } from './statements.js';

/** The class, function or earlier block that a declaration merges with, or else a new object. */
function mergeTarget(run: Run, name: string, scope: Scope): ObjectValue {
  const binding = scope.bindings.get(name) ?? scope.declare(name, undefined);
  const existing = binding.value;
  if (existing instanceof ObjectValue) return existing;
  const created = run.create.object();
  created.safeFromUnknownCode = true;
  binding.value = created;
  return created;
}

export function defineEnum(run: Run, node: ts.EnumDeclaration, scope: Scope): undefined {
  const object = mergeTarget(run, node.name.text, scope);
  const inner = scope.child();
  let previous: Value = -1;
  for (const member of node.members) {
    const name = plainName(member.name) ?? '';
    const value: Value = member.initializer
      ? evaluate(run, member.initializer, inner)
      : binary(run, ts.SyntaxKind.PlusToken, previous, 1);
    object.put(name, value);
    if (typeof value === 'number') object.put(String(value), name);
    inner.declare(name, value, true);
    previous = value;
  }
}

export function defineNamespace(run: Run, node: ts.ModuleDeclaration, scope: Scope): undefined {
  if (isAmbient(node) || !node.body) return;
  const object = mergeTarget(run, node.name.text, scope);
  const inner = scope.child();
  for (const key of object.ownKeys()) {
    if (typeof key !== 'string' || !object.getOwn(key)?.enumerable) continue;
    inner.declare(key, get(run, object, key));
  }
  if (ts.isModuleDeclaration(node.body)) {
    defineNamespace(run, node.body, inner);
    object.put(node.body.name.text, inner.find(node.body.name.text)?.value);
  } else if (ts.isModuleBlock(node.body)) {
    runBlock(run, node.body, object, inner);
  }
}

function runBlock(run: Run, block: ts.ModuleBlock, object: ObjectValue, scope: Scope): void {
  hoistVariables(block, scope);
  hoistFunctions(run, block.statements, scope);
  for (const statement of block.statements) {
    execute(run, statement, scope);
    for (const name of declaredNames(statement)) {
      const binding = scope.bindings.get(name);
      if (!binding) continue;
      const { value } = binding;
      const declaresClass = ts.isClassDeclaration(statement) && value instanceof ClassValue;
      if (declaresClass) {
        scope.module.namespacedClasses.push(value);
        if (object instanceof ClassValue) object.nested.push(value);
      }
      if (!hasModifier(statement, ts.SyntaxKind.ExportKeyword)) continue;
      object.put(name, value);
      if (!binding.constant && ts.isVariableStatement(statement)) {
        const getter = run.create.native(name, { invoke: () => binding.value });
        const setter = run.create.native(name, {
          invoke: (_, [given]) => void (binding.value = given),
        });
        object.define(name, { getter, setter, enumerable: true });
      }
    }
  }
}

import type ts from '../../source/typescript.cjs';
import type { Interpreter } from '../run/run.js';
import type { Scope } from './scope.js';
import { Unknown, type Value } from '../values/index.js';

export function readVariable(vm: Interpreter, node: ts.Identifier, scope: Scope): Value {
  const binding = scope.find(node.text);
  const link = binding?.link;
  if (link && vm.loadOrder.isEarly(link, scope.module, node, () => binding.value)) return undefined;
  const value = binding ? binding.value : readGlobal(vm, node, scope);
  // An unknown module or global has no place of its own. Where it is used says most.
  if (value instanceof Unknown && !value.cause.location) {
    return new Unknown({ ...value.cause, location: vm.here(node) }, value.alternatives);
  }
  return value;
}

function readGlobal(vm: Interpreter, node: ts.Identifier, scope: Scope): Value {
  const name = node.text;
  if (name === 'undefined') return undefined;
  if (name === 'arguments' && scope.frame.args) return vm.array([...scope.frame.args]);
  const global = vm.globals.getOwn(name);
  if (global) return global.value;
  return (
    vm.model.byName?.(name, { kind: 'unresolved' }) ??
    new Unknown(vm.cause('unresolved-name', `nothing in sight declares ${name}`, node))
  );
}

export function writeVariable(
  vm: Interpreter,
  node: ts.Identifier,
  scope: Scope,
  value: Value,
): void {
  const binding = scope.find(node.text);
  vm.node = node;
  if (binding?.constant) vm.raise('TypeError', 'Assignment to constant variable.');
  if (binding) binding.value = value;
  else vm.globals.put(node.text, value);
}

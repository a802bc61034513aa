import type ts from '../../source/typescript.cjs';
import type { Run } from '../run/run.js';
import { forced, Unknown, type Value } from '../values/index.js';
import type { Scope } from './scope.js';

export function readVariable(run: Run, node: ts.Identifier, scope: Scope): Value {
  const binding = scope.find(node.text);
  const mayBeEarly =
    binding !== undefined && (binding.link ?? binding.pendingDeclaration) !== undefined;
  if (mayBeEarly && run.earlyReads.checkVariable(binding, node, scope)) return undefined;
  const value = binding ? binding.value : readGlobal(run, node, scope);
  if (binding) run.earlyReads.noteRead(binding, node, value);
  // An unknown module or global has no location of its own, so report where it is used.
  if (value instanceof Unknown && !value.cause.location) {
    return new Unknown({ ...value.cause, location: run.cursor.location(node) }, value.alternatives);
  }
  return value;
}

function readGlobal(run: Run, node: ts.Identifier, scope: Scope): Value {
  const name = node.text;
  if (name === 'undefined') return undefined;
  if (name === 'arguments' && scope.frame.args) {
    return run.create.array(scope.frame.args.map(forced));
  }
  const global = run.globals.getOwn(name);
  if (global) return global.value;
  return (
    run.options.byName?.(name, { kind: 'unresolved' }) ??
    new Unknown(run.cursor.cause('unresolved-name', `no declaration of ${name} was found`, node))
  );
}

export function writeVariable(run: Run, node: ts.Identifier, scope: Scope, value: Value): void {
  const binding = scope.find(node.text);
  run.cursor.node = node;
  if (binding?.constant) run.errors.raise('TypeError', 'Assignment to constant variable.');
  if (binding) binding.value = value;
  else run.globals.put(node.text, value);
}

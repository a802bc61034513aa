import { WHOLE_MODULE } from '../../source/links.js';
import { describedTypesOf, identifiersOf, metadataReference } from '../../source/metadata-types.js';
import type { Run } from '../run/run.js';
import type { ClassValue } from '../values/index.js';

/**
 * Makes the reads that decorator metadata makes when a class is defined, to find those that are early.
 * A type that has its value by then keeps it, so the values themselves are looked up only when needed.
 */
export function readMetadataTypes(run: Run, { node, scope }: ClassValue): void {
  const { compiler } = scope.module;
  if (!compiler.summary.decoratorMetadata) return;
  for (const type of describedTypesOf(node)) {
    const name = metadataReference(type, compiler.unwrapsNullable === true)?.typeName;
    if (!name) continue;
    const [root, member] = identifiersOf(name);
    const binding = scope.find(root.text);
    const written = binding?.link;
    if (!binding || (written && !run.loadOrder.hasCycle)) continue;
    const link =
      written?.name === WHOLE_MODULE && member ? { ...written, name: member.text } : written;
    const target = link ? run.modules.routeOf(link, scope.module)?.binding : binding;
    // tsc refers only to classes. A compiler that sees one file at a time refers to any name.
    const isClass = target?.isClass === true;
    if (compiler.seesOtherFiles && !isClass) continue;
    if (link) run.earlyReads.checkImport(link, scope.module, name);
    else run.earlyReads.checkVariable(binding, name, scope);
  }
}

// How `forwardRef` avoids an early read in an import cycle.
import type { EarlyRead } from '../../../evaluator/index.js';
import type { Change } from '../../../model/index.js';
import type { Deferral, Effect as PlainEffect } from '../../loading/early-reads.js';
import { forwardInPlace, injectLazily } from '../remedies.js';

export interface Effect extends PlainEffect {
  /** Where a `forwardRef` would go. Absent if NestJS accepts none here. */
  takesForwardRef?: 'in-place' | 'in-decorator';
}

export const FORWARD_REFERENCES: Deferral<Effect> = { changes, help };

function changes(
  { location, typeOf, failure }: EarlyRead,
  { takesForwardRef }: Partial<Effect>,
): Change[] {
  if (failure === 'use') return [];
  if (takesForwardRef === 'in-decorator') return [injectLazily(location, failure === 'dead-zone')];
  if (typeOf) return [{ kind: 'hide-type', at: location }];
  return takesForwardRef ? [forwardInPlace(location)] : [];
}

/** How to refer to a class that may not be initialized yet, where metadata would read its type. */
export function wrappedType(name: string): string {
  return `give it the type InstanceType<typeof ${name}>`;
}

function help({ name, failure, typeOf }: EarlyRead, effect: Partial<Effect>): string | undefined {
  if (typeOf && failure === 'dead-zone') {
    return `Use a forwardRef if it is injected, and ${wrappedType(name)}`;
  }
  if (failure === 'use' || !effect.takesForwardRef) return undefined;
  const forward = `forwardRef(() => ${name})`;
  return `Write ${effect.takesForwardRef === 'in-decorator' ? `@Inject(${forward})` : forward}`;
}

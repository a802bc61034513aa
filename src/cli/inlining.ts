import { setFlagsFromString } from 'node:v8';

/**
 * In a single analysis, V8's optimising compiler takes as much CPU time as the analysis itself.
 * Less inlining saves much of that, and the code is no slower. Call this before the compiler is
 * loaded: V8 rejects cached code that was compiled under other flags.
 */
export function limitInlining(): void {
  // V8's flags and tiers change between versions, and this was measured on Node 20 only.
  if (process.version.startsWith('v20.')) {
    setFlagsFromString('--max-inlined-bytecode-size-cumulative=300');
  }
}

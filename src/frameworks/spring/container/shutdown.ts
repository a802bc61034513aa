// Closes the open contexts when the process ends.
import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

type Reason = 'idle' | 'signal';
type Close = (reason: Reason) => Promise<void>;

const open = new Set<Close>();
let isSignalled = false;

const closeAll = (reason: Reason): Promise<unknown> =>
  Promise.allSettled([...open].map((close) => close(reason)));

function onIdle(): void {
  void closeAll('idle');
}

/** The exit code is the shell's for the signal, as in Spring Boot. A second signal does not wait. */
function onSignal(signal: (typeof SIGNALS)[number]): void {
  const exit = (): never => process.exit(128 + constants.signals[signal]);
  if (isSignalled) exit();
  isSignalled = true;
  void closeAll('signal').then(exit);
}

/** Returns the function that takes the hook away again. */
export function addShutdownHook(close: Close): () => void {
  if (open.size === 0) {
    process.on('beforeExit', onIdle);
    for (const signal of SIGNALS) process.on(signal, onSignal);
  }
  open.add(close);
  return () => {
    open.delete(close);
    if (open.size > 0) return;
    process.off('beforeExit', onIdle);
    for (const signal of SIGNALS) process.off(signal, onSignal);
  };
}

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

/** Exits with 128 plus the signal number, like Spring Boot. A second signal exits at once. */
function onSignal(signal: (typeof SIGNALS)[number]): void {
  const exit = (): never => process.exit(128 + constants.signals[signal]);
  if (isSignalled) exit();
  isSignalled = true;
  void closeAll('signal').then(exit);
}

/** Returns a function that removes the hook. */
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

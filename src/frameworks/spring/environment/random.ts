// Spring Boot's `${random.…}` values.
import { randomBytes, randomUUID } from 'node:crypto';

const RANDOM_KEY = /^random\.(value|uuid|int|long)(?:\W(?:(-?\d+),\s*)?(-?\d+)\W)?$/;

export const isRandomKey = (key: string): boolean => RANDOM_KEY.test(key);

/** The upper bound is exclusive: `random.int(10)` is 0 to 9, and `random.int[5,10]` is 5 to 9. */
export function randomValue(key: string): string {
  const [, kind, low = '0', high] = RANDOM_KEY.exec(key) ?? [];
  if (kind === 'uuid') return randomUUID();
  if (kind === 'value') return randomBytes(16).toString('hex');
  const bits = randomBytes(8).readBigUInt64BE();
  if (high === undefined) return String(BigInt.asIntN(kind === 'int' ? 32 : 64, bits));
  const span = BigInt(high) - BigInt(low);
  return String(BigInt(low) + (span > 0n ? bits % span : 0n));
}

// Unbiased choices, so that the generators' stated odds hold.
import fc from 'fast-check';

export const chance = (percent: number) => fc.noBias(fc.nat(99)).map((n) => n >= 100 - percent);

export const index = (count: number) => fc.noBias(fc.nat(count - 1));

export function weighted(weights: Record<string, number>) {
  const options = Object.entries(weights).flatMap(([name, count]) => Array(count).fill(name));
  return fc.noBias(fc.constantFrom(...options));
}

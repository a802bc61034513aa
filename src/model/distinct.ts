/** One of each plain value, compared by content, in the order of their first appearance. */
export function distinctValues<T>(values: T[]): T[] {
  return [...new Map(values.map((value) => [JSON.stringify(value), value])).values()];
}

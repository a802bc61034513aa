import type { Span } from '../../model/index.js';

/** Its span is that of the key, or of the item in a list. */
export interface PropertyEntry extends Span {
  value: string;
}

/** Flat properties by key, as Spring holds them: `a.b`, and `a.list[0]` for a list. */
export type PropertyDocument = Map<string, PropertyEntry>;

/** A resource that does not follow its format. */
export class MalformedResourceError extends Error {
  constructor(
    message: string,
    readonly span: Span,
  ) {
    super(message);
  }
}

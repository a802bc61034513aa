import type { Span } from '../../model/index.js';

/** A property's value. The span is that of its key, or of the item if it is in a list. */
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

import type { Position } from '../../model/index.js';

export interface PropertyEntry extends Position {
  value: string;
}

/** Flat properties by key, as Spring holds them: `a.b`, and `a.list[0]` for a list. */
export type PropertyDocument = Map<string, PropertyEntry>;

/** A resource that does not follow its format. */
export class MalformedResourceError extends Error {
  constructor(
    message: string,
    readonly position: Position,
  ) {
    super(message);
  }
}

/** A class, abstract or not. */
export type Class<T = unknown> = abstract new (...args: never[]) => T;

/** A class, or `() => Class` for one that is declared later. */
export type ClassReference<T = unknown> = Class<T> | (() => Class<T>);

export type OneOrMany<T> = T | readonly T[];

/** Fits a class, member or parameter, as a standard decorator or an experimental one. */
export type Decorator = (target: unknown, contextOrKey?: unknown, detail?: unknown) => void;

/** A decorator's function, such as `Service` or a composed annotation, used as a value. */
export type AnnotationType = (...args: never[]) => Decorator;

/** Decorators do nothing when they run: all metadata is read from source. */
export const marker = (): Decorator => () => undefined;

/** Joins decorators into a composed annotation. With none, it makes a marker. */
export const compose: (...decorators: Decorator[]) => Decorator = marker;

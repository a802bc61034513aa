/** A class, abstract or not. */
export type Class<T = unknown> = abstract new (...args: never[]) => T;

/** A class, or `() => Class` for one that is declared later. */
export type ClassReference<T = unknown> = Class<T> | (() => Class<T>);

export type OneOrMany<T> = T | readonly T[];

/** Applies to a class, member or parameter, as a standard or an experimental decorator. */
export type Decorator = (target: unknown, contextOrKey?: unknown, detail?: unknown) => void;

/** A decorator's function, such as `Service` or a composed annotation, used as a value. */
export type AnnotationType = (...args: never[]) => Decorator;

/**
 * Returns a decorator that does nothing. Analysis reads decorators from source, and the container
 * substitutes its own.
 */
export const marker = (): Decorator => () => undefined;

/**
 * Combines decorators into a composed annotation. With no arguments, creates a marker annotation.
 */
export const compose: (...decorators: Decorator[]) => Decorator = marker;

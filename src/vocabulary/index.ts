export * from './bean-definition.js';
export type * from './context.js';
export { compose } from './decorator.js';
export type { AnnotationType, Class, ClassReference, Decorator, OneOrMany } from './decorator.js';
export * from './decorators.js';
export * from './roles.js';
export * from './events.js';
export * from './helpers.js';

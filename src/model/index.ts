export type * from './bean.js';
export type * from './location.js';
export * from './problem.js';
export * from './report.js';
export * from './secrets.js';
export type * from './step.js';
export * from './trace.js';
export * from './unknown.js';
export * from './words.js';

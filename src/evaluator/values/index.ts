export * from './array.js';
export * from './collection.js';
export * from './function.js';
export * from '../branching/journal.js';
export * from './object.js';
export * from './value.js';

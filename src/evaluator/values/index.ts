export * from './array.js';
export * from './collection.js';
export * from './function.js';
export * from './heap.js';
export * from './object.js';
export * from './value.js';
export * from './boxed.js';
export * from './proxy.js';

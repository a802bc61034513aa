export { modificationStamp } from './disk.js';
export type { FileContent } from './encoding.js';
export { Host, type Rewrite } from './host.js';
export type { Input } from './inputs.js';
export * from './paths.js';
export * from './variables.js';

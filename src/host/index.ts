export { changeStamp, modificationStamp, type ReadOptions } from './disk.js';
export type { FileContent } from './encoding.js';
export { Host, type Rewrite } from './host.js';
export type { Input } from './inputs.js';
export * from './paths.js';
export { PrivateFolder } from './private-folder.js';
export * from './variables.js';

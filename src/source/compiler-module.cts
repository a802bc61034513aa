// CommonJS, because an ES import would have Node search all of the compiler's source for exports.
/* eslint-disable @typescript-eslint/no-require-imports */
import compilerFile = require('./compiler-file.cjs');

/** V8 keeps an object of more than about a thousand properties as a hash table. */
const EXPORTS_PER_OBJECT = 800;

/**
 * The compiler has over 2,000 exports, each a getter, so every `ts.SyntaxKind` or `ts.isIdentifier`
 * costs a look-up and a call. As plain values on a chain of prototypes, V8 treats them as constants.
 */
function asPrototypeChain(exported: object): object {
  const entries = Object.entries(exported);
  let chain = {};
  while (entries.length > 0) {
    const part = Object.fromEntries(entries.splice(0, EXPORTS_PER_OBJECT));
    chain = Object.setPrototypeOf(part, chain);
  }
  return Object.create(chain);
}

export = { ts: asPrototypeChain(require(compilerFile)) };

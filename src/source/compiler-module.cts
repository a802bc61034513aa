// CommonJS, because an ES import would have Node search all of the compiler's source for exports.
/* eslint-disable @typescript-eslint/no-require-imports */
import compilerFile = require('./compiler-file.cjs');

// A copy, because each of the compiler's exports is a getter, and hot code reads them.
export = { ts: { ...require(compilerFile) } };

// The compiler that ts-morph carries. In package.json, `#compiler` takes its types from ts-morph
// and its code from compiler-module.cts, so that the rest of ts-morph, 4 MB, is never loaded.
// eslint-disable-next-line @typescript-eslint/no-require-imports
import compiler = require('#compiler');
import ts = compiler.ts;

export = ts;

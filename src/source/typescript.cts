// The compiler that ts-morph carries. Importing ts-morph as an ES module would have Node search
// all of its source for the names that it exports, which adds a tenth of a second to every command.
// eslint-disable-next-line @typescript-eslint/no-require-imports
import morph = require('ts-morph');
import ts = morph.ts;

export = ts;

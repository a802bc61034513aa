// Loaded into a process, to tell the test whether it has loaded the compiler.
const { writeSync } = require('node:fs');

process.on('exit', () => {
  const isLoaded = Object.keys(require.cache).some((file) => file.includes('ts-morph'));
  writeSync(3, JSON.stringify(isLoaded));
});

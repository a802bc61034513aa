// Run it with `node --test`. It starts the application with the store replaced.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { run } from 'beanscope/container';

test('a posted note is stored and counted', async () => {
  const notes = [];
  const context = await run(fileURLToPath(new URL('..', import.meta.url)), {
    properties: { 'server.port': '0' },
    overrides: { memoryStore: { all: () => notes, add: (note) => notes.push(note) } },
  });
  try {
    await fetch(context.getBean('webServer').url, { method: 'POST', body: 'Buy milk' });

    assert.deepEqual(notes, ['Buy milk']);
    assert.equal(context.getBean('activity').added, 1);
  } finally {
    await context.close();
  }
});

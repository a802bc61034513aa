// A process that starts one built application after another, so that NestJS loads only once. Each
// `dist/main.js` exports the promise of its application as `started`.
import { createRequire } from 'node:module';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';

const require = createRequire(import.meta.url);
// `dotenv/config` works when it is loaded, so it is copied into each project. These are shared.
require('reflect-metadata');
require('@nestjs/core');

process.on('unhandledRejection', () => undefined);

async function start(root) {
  const main = await import(pathToFileURL(`${root}/dist/main.js`).href);
  // Start-up takes only microtasks here, so one that is pending when a timer fires has deadlocked.
  const application = await Promise.race([main.started ?? main.default.started, setTimeout(0)]);
  if (!application) return { failure: 'it never finishes starting' };
  const beans = [...application.container.getModules().values()].flatMap((module) =>
    [...module.providers.keys()].map((token) => `${String(token.name ?? token)}@${module.name}`),
  );
  return { beans };
}

process.on('message', async (root) => {
  process.chdir(root);
  for (const name of Object.keys(process.env)) Reflect.deleteProperty(process.env, name);
  process.send(await start(root).catch((error) => ({ failure: String(error) })));
});

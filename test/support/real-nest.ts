// Starts a module on real NestJS, in this process.
import { createRequire } from 'node:module';
import { setTimeout } from 'node:timers/promises';
import ts from 'typescript';
import { NEST_TSCONFIG } from './analyze.js';

const require = createRequire(import.meta.url);
const { NestFactory } = require('@nestjs/core');
const { Injector } = require('@nestjs/core/injector/injector');

/** A cycle of transient providers creates instances without end, and would exhaust the memory. */
const MAX_LOADS = 3000;

/** Runs the source of one file, and returns its `AppModule`. */
export function rootModuleOf(source) {
  const exports = { AppModule: undefined };
  const { outputText } = ts.transpileModule(source, NEST_TSCONFIG);
  new Function('require', 'exports', outputText)(require, exports);
  return exports.AppModule;
}

/**
 * Returns the application, or `undefined` if start-up throws or never ends. Start-up takes only
 * microtasks here, so one that is pending when a timer fires has deadlocked.
 */
export async function startForReal(rootModule) {
  const { loadInstance } = Injector.prototype;
  let loads = 0;
  Injector.prototype.loadInstance = function (...args) {
    loads += 1;
    return loads > MAX_LOADS ? new Promise(() => undefined) : loadInstance.apply(this, args);
  };
  const options = { logger: false, abortOnError: false };
  const starting = NestFactory.createApplicationContext(rootModule, options).catch(() => undefined);
  await setTimeout(0);
  Injector.prototype.loadInstance = loadInstance;
  return loads > MAX_LOADS ? undefined : Promise.race([starting, undefined]);
}

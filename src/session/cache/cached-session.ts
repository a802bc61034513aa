import { resolve } from 'node:path';
import { Host, processVariables } from '../../host/index.js';
import type { AnalyzeOptions, CheckOptions } from '../options.js';
import type { Analysis, Checked, Session } from '../session.js';
import { sourceLines } from '../source-lines.js';
import { describeBuild } from './build.js';
import { loadCompiler } from './compiler-code.js';
import { fingerprint, questionsTo, type Questions } from './fingerprint.js';
import { cacheFolderFor } from './location.js';
import { Store } from './store.js';

/** `beans why` analyses a project under as many as five sets of variables. */
const QUESTION_SETS = 6;

/** Opens the user's cache for a command on these paths. Absent if there is none that it may use. */
export function openCache(paths: string[]): Store | undefined {
  const folder = cacheFolderFor(paths, processVariables());
  return folder === undefined ? undefined : Store.open(folder, describeBuild());
}

/** Runs the work of a cache miss, and may show its progress. */
export type Monitor = <T>(work: (onProgress: AnalyzeOptions['onProgress']) => T) => T;

/**
 * A `Session` for one command, which answers from the cache if it can. The compiler and the engines
 * are loaded at the first miss.
 *
 * For each request, the cache holds the questions that recent analyses asked of the host. A result
 * is stored under the request and the answers. An analysis is a function of those, so if the disk
 * and the variables give the same answers again, it would ask nothing else and end the same.
 */
export class CachedSession {
  /** Checks the cache's questions. They are kept out of the session's own record. */
  private readonly host = new Host();
  private session: Session | undefined;

  constructor(
    private readonly path: string,
    private readonly store: Store | undefined,
    private readonly monitor: Monitor,
  ) {}

  explain(options: AnalyzeOptions): Promise<Analysis> {
    return this.answer('explain', options, (session, all) => session.analyze(all, 'explain'));
  }

  check(options: CheckOptions): Promise<Checked> {
    return this.answer('check', options, (session, all) => session.check(all));
  }

  private async answer<T extends Checked>(
    purpose: string,
    options: CheckOptions,
    analyze: (session: Session, options: CheckOptions) => T,
  ): Promise<T> {
    const { store, path } = this;
    const { env = processVariables(), ...others } = options;
    const request = JSON.stringify([purpose, resolve('.'), path, others]);
    const describe = (asked: Questions, host: Host): string =>
      request + fingerprint(asked, host, env);

    for (const { value, markUsed } of store?.all(request) ?? []) {
      const stored = store?.get(describe(value as Questions, this.host)) as T | undefined;
      if (!stored) continue;
      markUsed();
      return { ...stored, linesOf: sourceLines(this.host, stored.root) };
    }

    const saveCompiler = store && !this.session ? loadCompiler(store) : undefined;
    const session = await this.open();
    const result = this.monitor((onProgress) => analyze(session, { ...options, onProgress }));
    if (store) {
      const asked = questionsTo(session.host);
      store.set(describe(asked, session.host), { ...result, linesOf: undefined });
      store.add(request, asked, QUESTION_SETS);
      saveCompiler?.();
    }
    return result;
  }

  private async open(): Promise<Session> {
    const { Session } = await import('../session.js');
    this.session ??= await Session.open(this.path);
    return this.session;
  }
}

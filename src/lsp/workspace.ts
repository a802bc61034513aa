// Keeps the analyses of an editor's workspace up to date, and publishes their problems.
import { dirname } from 'node:path';
import type { Diagnostic } from 'vscode-languageserver';
import { Host, upwards } from '../host/index.js';
import { distinctValues, groupBy, isLibraryFile } from '../model/index.js';
import { answer } from './answers.js';
import { diagnosticsOf, Uris } from './convert.js';
import type { FromWorker, Query, Start } from './messages.js';
import { ServedProject } from './project.js';

/** How long typing must pause before an analysis starts. */
const PAUSE_MILLISECONDS = 100;

/** Thrown into an analysis once a newer edit has made it pointless. */
class Superseded extends Error {}

export class Workspace {
  private readonly projects: ServedProject[] = [];
  private readonly buffers = new Map<string, string>();
  private readonly uris = new Uris();
  /** The diagnostics that the editor has, as JSON by URI. */
  private readonly published = new Map<string, string>();
  private latestEdit = 0;
  private timer: NodeJS.Timeout | undefined;

  private constructor(
    private readonly start: Start,
    private readonly post: (message: FromWorker) => void,
  ) {}

  static async open(start: Start, post: (message: FromWorker) => void): Promise<Workspace> {
    const workspace = new Workspace(start, post);
    for (const folder of start.folders) await workspace.add(workspace.uris.realpathOf(folder));
    workspace.schedule();
    return workspace;
  }

  setBuffer(given: string, text: string | undefined, edit: number): void {
    const path = this.uris.realpathOf(given);
    this.latestEdit = edit;
    if (text === undefined) this.buffers.delete(path);
    else this.buffers.set(path, text);
    for (const project of this.projects) {
      project.isStale ||= project.covers(path);
      project.session.host.setOverlay(path, text);
    }
    this.schedule();
  }

  answer(query: Query): unknown {
    const path = this.uris.realpathOf(query.path);
    const projects = this.projects.filter((each) => each.covers(path));
    return this.unlessSuperseded(() => {
      this.refresh();
      return answer(projects, this.uris, { ...query, path });
    });
  }

  /** An open file may belong to a project outside the workspace's folders, or too deep inside one. */
  private async addProjectsOfBuffers(): Promise<void> {
    const disk = new Host();
    for (const path of this.buffers.keys()) {
      const folder = [...upwards(dirname(path))].find((each) =>
        disk.isFile(`${each}/tsconfig.json`),
      );
      if (folder === undefined || isLibraryFile(path)) continue;
      const isServed = this.projects.some(
        ({ session, analysis }) =>
          session.path === folder || (analysis && session.host.hasSeen(path)),
      );
      if (!isServed) await this.add(folder);
    }
  }

  private async update(): Promise<void> {
    const isDone = this.unlessSuperseded(() => this.refresh()) !== null;
    if (isDone) await this.addProjectsOfBuffers();
    if (isDone) this.unlessSuperseded(() => this.refresh());
  }

  private async add(folder: string): Promise<void> {
    const checkpoint = (): void => {
      if (Atomics.load(this.start.edits, 0) !== this.latestEdit) throw new Superseded();
    };
    const project = await ServedProject.open(
      folder,
      { ...this.start.options, checkpoint },
      () => this.schedule(),
      (message) => this.post({ type: 'log', message }),
    );
    for (const [path, text] of this.buffers) project.session.host.setOverlay(path, text);
    this.projects.push(project);
  }

  private schedule(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.update(), PAUSE_MILLISECONDS);
  }

  /** The edit that cancels the work is on its way here, and schedules the next analysis. */
  private unlessSuperseded<T>(work: () => T): T | null {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Superseded)) {
        this.post({ type: 'log', message: `beanscope failed on this project: ${String(error)}` });
      }
      return null;
    }
  }

  private refresh(): void {
    const stale = this.projects.filter(({ isStale }) => isStale);
    for (const project of stale) {
      const message = project.refresh([...this.buffers.keys()]);
      if (message) this.post({ type: 'log', message });
    }
    if (stale.length > 0) this.publish();
  }

  private publish(): void {
    const all = this.projects.flatMap((project) => diagnosticsOf(project, this.uris));
    // Two projects may share a file.
    const byUri = groupBy(distinctValues(all), ({ uri }) => uri);
    for (const uri of new Set([...this.published.keys(), ...byUri.keys()])) {
      const diagnostics: Diagnostic[] = byUri.get(uri)?.map(({ diagnostic }) => diagnostic) ?? [];
      const json = JSON.stringify(diagnostics);
      if (json !== this.published.get(uri)) this.post({ type: 'diagnostics', uri, diagnostics });
      if (diagnostics.length > 0) this.published.set(uri, json);
      else this.published.delete(uri);
    }
  }
}

import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Component, type SmartLifecycle } from 'beanscope';
import type { NotesController } from './notes-controller';
import type { ServerProperties } from './server-properties';

@Component()
export class WebServer implements SmartLifecycle {
  private readonly server = createServer((request, response) => {
    this.controller.handle(request, response).catch(() => response.writeHead(500).end());
  });

  constructor(
    private readonly controller: NotesController,
    private readonly properties: ServerProperties,
  ) {}

  get url(): string {
    const { port } = this.server.address() as AddressInfo;
    return `http://${this.properties.host}:${port}/notes`;
  }

  async start(): Promise<void> {
    const { host, port, requestTimeout } = this.properties;
    this.server.requestTimeout = requestTimeout;
    await once(this.server.listen(port, host), 'listening');
    console.log(`Listening on ${this.url}`);
  }

  async stop(): Promise<void> {
    await once(this.server.close(), 'close');
    console.log('Stopped listening');
  }

  isRunning(): boolean {
    return this.server.listening;
  }
}

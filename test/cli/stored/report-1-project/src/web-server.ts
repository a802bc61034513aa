import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Component, Value, type CommandLineRunner, type DisposableBean } from 'beanscope';
import type { NotesController } from './notes-controller';

@Component()
export class WebServer implements CommandLineRunner, DisposableBean {
  @Value('${server.host}')
  private host!: string;
  @Value('${server.port}')
  private port!: number;

  private readonly server = createServer((request, response) => {
    this.controller.handle(request, response).catch(() => response.writeHead(500).end());
  });

  constructor(private readonly controller: NotesController) {}

  async run(): Promise<void> {
    await once(this.server.listen(this.port, this.host), 'listening');
    const { port } = this.server.address() as AddressInfo;
    console.log(`Listening on http://${this.host}:${port}/notes`);
  }

  async destroy(): Promise<void> {
    if (!this.server.listening) return;
    await once(this.server.close(), 'close');
    console.log('Stopped listening');
  }
}

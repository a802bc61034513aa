import type { IncomingMessage, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { Controller } from 'beanscope';
import type { NoteStore } from './stores';

@Controller()
export class NotesController {
  constructor(private readonly store: NoteStore) {}

  async handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (request.url !== '/notes') {
      response.writeHead(404).end();
    } else if (request.method === 'POST') {
      this.store.add(await text(request));
      response.writeHead(201).end();
    } else {
      response.writeHead(200, { 'content-type': 'application/json' });
      response.end(JSON.stringify(this.store.all()));
    }
  }
}

import type { IncomingMessage, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { Controller, type ApplicationEventPublisher } from 'beanscope';
import { NoteAdded } from './activity';
import type { NoteStore } from './stores';

@Controller()
export class NotesController {
  constructor(
    private readonly store: NoteStore,
    private readonly events: ApplicationEventPublisher,
  ) {}

  async handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (request.url !== '/notes') {
      response.writeHead(404).end();
    } else if (request.method === 'POST') {
      const note = await text(request);
      this.store.add(note);
      await this.events.publishEvent(new NoteAdded(note));
      response.writeHead(201).end();
    } else {
      response.writeHead(200, { 'content-type': 'application/json' });
      response.end(JSON.stringify(this.store.all()));
    }
  }
}

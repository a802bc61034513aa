import { EventListener, Service } from 'beanscope';

export class NoteAdded {
  constructor(readonly text: string) {}
}

@Service()
export class Activity {
  added = 0;

  @EventListener()
  count(_event: NoteAdded): void {
    this.added += 1;
  }
}

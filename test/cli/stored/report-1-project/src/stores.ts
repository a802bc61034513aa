import { readFile, writeFile } from 'node:fs/promises';
import { PostConstruct, PreDestroy, Profile, Repository, Value } from 'beanscope';

export interface NoteStore {
  all(): string[];
  add(note: string): void;
}

@Repository()
@Profile('!file')
export class MemoryStore implements NoteStore {
  private readonly notes: string[] = [];

  all(): string[] {
    return this.notes;
  }

  add(note: string): void {
    this.notes.push(note);
  }

  @PreDestroy()
  forget(): void {
    console.log(`Forgot ${this.notes.length} notes`);
  }
}

@Repository()
@Profile('file')
export class FileStore implements NoteStore {
  @Value('${notes.file}')
  private file!: string;
  private notes: string[] = [];

  @PostConstruct()
  async load(): Promise<void> {
    try {
      this.notes = JSON.parse(await readFile(this.file, 'utf8'));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    }
  }

  all(): string[] {
    return this.notes;
  }

  add(note: string): void {
    this.notes.push(note);
  }

  @PreDestroy()
  async save(): Promise<void> {
    await writeFile(this.file, JSON.stringify(this.notes));
    console.log(`Saved ${this.notes.length} notes`);
  }
}

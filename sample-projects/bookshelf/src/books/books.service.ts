import { Inject, Injectable } from '@nestjs/common';
import { shelfToken, type Shelf } from '../storage/storage.module';

@Injectable()
export class BooksService {
  constructor(@Inject(shelfToken('books')) private readonly shelf: Shelf) {}

  titles(): string[] {
    return this.shelf.items;
  }
}

import { Inject, Injectable, Module } from '@nestjs/common';
import { BooksModule } from '../books/books.module';
import { BooksService } from '../books/books.service';
import { shelfToken, StorageModule, type Shelf } from '../storage/storage.module';

@Injectable()
export class CoversService {
  constructor(
    private readonly books: BooksService,
    @Inject(shelfToken('covers')) private readonly shelf: Shelf,
  ) {}

  missingCovers(): string[] {
    return this.books.titles().filter((title) => !this.shelf.items.includes(title));
  }
}

@Module({
  imports: [BooksModule, StorageModule.forShelf('covers')],
  providers: [CoversService],
})
export class CoversModule {}

import { Module } from '@nestjs/common';
import { ConfigModule } from '@nestjs/config';
import { BooksModule } from './books/books.module';
import { CoversModule } from './covers/covers.module';

const hasCovers = process.env.COVERS === 'on';

@Module({
  imports: [
    ConfigModule.forRoot({ isGlobal: true }),
    BooksModule,
    ...(hasCovers ? [CoversModule] : []),
  ],
})
export class AppModule {}

import { Module, Injectable } from '@nestjs/common';
import { ConfigModule } from '@nestjs/config';
@Injectable() class Db {}
@Injectable() class Users { constructor(db: Db) {} }
@Module({ imports: [ConfigModule.forRoot()], providers: [Users, ...(process.env.DB === 'on' ? [Db] : [])] })
export class AppModule {}

import { Module } from '@nestjs/common';
import { Users } from './users';
export enum Tokens { Db = 'DB' }
@Module({ providers: [Users, { provide: Tokens.Db, useValue: 1 }] })
export class AppModule {}

import { Module, Injectable, Inject } from '@nestjs/common';
@Injectable() class Db {}
@Injectable() class Users { constructor(db: Db, @Inject('K') k: string) {} }
@Module({ providers: [Users, Db, { provide: 'K', useValue: 1 }] })
export class AppModule {}

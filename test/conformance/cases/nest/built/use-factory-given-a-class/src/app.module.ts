import { Module, Injectable } from '@nestjs/common';
@Injectable() class Db {}
@Module({ providers: [{ provide: 'DB', useFactory: Db as any }] })
export class AppModule {}

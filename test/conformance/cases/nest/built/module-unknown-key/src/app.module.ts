import { Module, Injectable } from '@nestjs/common';
@Injectable() class Db {}
const metadata = { providers: [Db], global: true };
@Module(metadata)
export class AppModule {}

import { Module, Injectable } from '@nestjs/common';
@Injectable() class Db {}
export const metadata = { providers: [Db], export: [Db] };
@Module(metadata)
export class AppModule {}

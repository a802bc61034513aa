import { Module } from '@nestjs/common';
@Module({}) class DbModule { static forRoot() { return { module: DbModule }; } }
@Module({ imports: [DbModule.forRoot as any] })
export class AppModule {}

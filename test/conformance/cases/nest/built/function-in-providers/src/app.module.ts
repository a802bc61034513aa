import { Module } from '@nestjs/common';
export const makeProviders = () => [{ provide: 'A', useValue: 1 }];
@Module({ providers: [makeProviders as any] })
export class AppModule {}

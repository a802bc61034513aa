import { Module } from '@nestjs/common';
import * as providers from './providers.js';
@Module({ providers: Object.values(providers) })
export class AppModule {}

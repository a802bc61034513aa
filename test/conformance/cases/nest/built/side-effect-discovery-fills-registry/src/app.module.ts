import { Module } from '@nestjs/common';
import { readdirSync } from 'fs';
import { join } from 'path';
import { JOBS } from './registry';
for (const f of readdirSync(join(__dirname, 'jobs'))) if (f.endsWith('.js')) require(join(__dirname, 'jobs', f));
@Module({ providers: [...JOBS] })
export class AppModule {}

import { Module, Injectable, Inject } from '@nestjs/common';
import { readdirSync } from 'fs';
import { join } from 'path';
import { JOBS } from './registry';
for (const f of readdirSync(join(__dirname, 'jobs'))) if (f.endsWith('.js')) require(join(__dirname, 'jobs', f));
const providers = JOBS.map((job) => ({ provide: job.name, useClass: job }));
@Injectable() class Users { constructor(@Inject('MailJob') job: unknown) {} }
@Module({ providers: [Users, ...providers] })
export class AppModule {}

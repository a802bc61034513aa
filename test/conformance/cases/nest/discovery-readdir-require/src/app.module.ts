import { Module } from '@nestjs/common';
import { readdirSync } from 'fs';
import { join } from 'path';
const dir = join(__dirname, 'plugins');
const found = readdirSync(dir).filter((f) => f.endsWith('.module.js')).flatMap((f) => Object.values<any>(require(join(dir, f))));
@Module({ imports: found })
export class AppModule {}

import { Injectable, Inject } from '@nestjs/common';
import { Tokens } from './app.module';
@Injectable() export class Users { constructor(@Inject(Tokens.Db) o: any) {} }

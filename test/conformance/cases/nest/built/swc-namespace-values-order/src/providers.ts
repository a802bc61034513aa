import { Injectable } from '@nestjs/common';
export const zDefault = { provide: 'STORE', useClass: class Memory {} };
@Injectable() export class Db {}
@Injectable() class Sql { constructor(db: Db) {} }
export const aOverride = { provide: 'STORE', useClass: Sql };

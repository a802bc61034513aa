import { Injectable } from '@nestjs/common';
import { Job } from '../registry';
@Job() @Injectable() export class MailJob {}

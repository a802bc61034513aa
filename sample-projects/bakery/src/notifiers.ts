import { inject, injectable } from 'inversify';
import type { Settings } from './settings';
import { TOKENS } from './tokens';

export interface Notifier {
  notify(text: string): void;
}

@injectable()
export class Bell implements Notifier {
  notify(text: string): void {
    console.log(`Ding: ${text}`);
  }
}

@injectable()
export class SmsNotifier implements Notifier {
  constructor(@inject(TOKENS.Settings) private readonly settings: Settings) {}

  notify(text: string): void {
    console.log(`SMS through ${this.settings.smsGateway}: ${text}`);
  }
}

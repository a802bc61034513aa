export { FaxAutoConfiguration } from './auto-configuration';
export type { MailSender } from './senders';

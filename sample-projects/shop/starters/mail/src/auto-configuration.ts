import {
  AutoConfiguration,
  Bean,
  ConditionalOnBean,
  ConditionalOnMissingBean,
  ConditionalOnProperty,
  Value,
} from 'beanscope';
import { ConsoleSender, DailyDigest, SmtpSender, type MailSender } from './senders';

@AutoConfiguration()
export class MailAutoConfiguration {
  @Bean()
  @ConditionalOnProperty('mail.host')
  smtpSender(@Value('${mail.host}') host: string): MailSender {
    return new SmtpSender(host);
  }

  /** The fallback: skipped if smtpSender exists, or the application defines its own MailSender. */
  @Bean()
  @ConditionalOnMissingBean()
  consoleSender(): MailSender {
    return new ConsoleSender();
  }
}

@AutoConfiguration({ after: [MailAutoConfiguration] })
@ConditionalOnBean({ name: 'smtpSender' })
export class DigestAutoConfiguration {
  @Bean()
  dailyDigest(sender: MailSender): DailyDigest {
    return new DailyDigest(sender);
  }
}

@AutoConfiguration()
export class FaxAutoConfiguration {}

export interface MailSender {
  send(subject: string): void;
}

export class SmtpSender implements MailSender {
  constructor(private readonly host: string) {}

  send(subject: string): void {
    console.log(`${subject}, by way of ${this.host}`);
  }
}

export class ConsoleSender implements MailSender {
  send(subject: string): void {
    console.log(subject);
  }
}

export class DailyDigest {
  constructor(readonly sender: MailSender) {}
}

import { Service, Value } from 'beanscope';
import type { MailSender } from 'mail-starter';
import type { PaymentGateway } from '../payments/gateways';

@Service()
export class Checkout {
  constructor(
    private readonly gateway: PaymentGateway,
    private readonly mail: MailSender,
    @Value('${shop.currency}') private readonly currency: string,
  ) {}

  pay(cents: number): void {
    this.gateway.charge(cents, this.currency);
    this.mail.send('Thank you for your order');
  }
}

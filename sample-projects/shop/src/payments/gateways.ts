import { Profile, Service, Value } from 'beanscope';

export interface PaymentGateway {
  charge(cents: number, currency: string): void;
}

@Service()
@Profile('prod')
export class CardGateway implements PaymentGateway {
  constructor(@Value('${payments.api-key}') readonly apiKey: string) {}

  charge(cents: number, currency: string): void {
    console.log(`charged ${cents / 100} ${currency}`);
  }
}

@Service()
@Profile('!prod')
export class PretendGateway implements PaymentGateway {
  charge(): void {
    console.log('nothing was charged');
  }
}

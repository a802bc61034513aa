import { inject, injectable, multiInject } from 'inversify';
import { Baker } from './kitchen';
import type { Notifier } from './notifiers';
import { TOKENS } from './tokens';

export interface Ledger {
  total(): number;
}

@injectable()
export class Counter {
  constructor(
    private readonly baker: Baker,
    @multiInject(TOKENS.Notifier) private readonly notifiers: Notifier[],
  ) {}

  order(item: string): void {
    const baked = this.baker.breadOven.bake(item);
    for (const notifier of this.notifiers) notifier.notify(`your ${baked} is ready`);
  }
}

/** Nothing binds its ledger. That is on purpose: it shows what `beans check` warns of. */
@injectable()
export class Takings {
  constructor(@inject(TOKENS.Ledger) readonly ledger: Ledger) {}
}

@injectable()
export class MonthlyReport {
  constructor(readonly takings: Takings) {}
}

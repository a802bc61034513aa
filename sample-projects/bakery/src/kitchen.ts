import { ContainerModule, inject, injectable, named } from 'inversify';
import { TOKENS } from './tokens';

export interface Oven {
  bake(item: string): string;
}

@injectable()
export class DeckOven implements Oven {
  bake(item: string): string {
    return `crusty ${item}`;
  }
}

@injectable()
export class FanOven implements Oven {
  bake(item: string): string {
    return `golden ${item}`;
  }
}

@injectable()
export class Baker {
  constructor(
    @inject(TOKENS.Oven) @named('bread') readonly breadOven: Oven,
    @inject(TOKENS.Oven) @named('pastry') readonly pastryOven: Oven,
  ) {}
}

export const kitchen = new ContainerModule(({ bind }) => {
  bind(TOKENS.Oven).to(DeckOven).whenNamed('bread');
  bind(TOKENS.Oven).to(FanOven).whenNamed('pastry');
  bind(Baker).toSelf();
});

import { Component, type CommandLineRunner } from 'beanscope';
import type { Animal } from '../lib/zoo/animals';

@Component()
export class Keeper implements CommandLineRunner {
  constructor(private readonly animals: Animal[]) {}

  run(): void {
    for (const animal of this.animals) console.log(animal.sound());
  }
}

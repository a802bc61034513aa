export interface Animal {
  sound(): string;
}

export class Dog implements Animal {
  sound(): string {
    return 'woof';
  }
}

export class Cat implements Animal {
  sound(): string {
    return 'meow';
  }
}

export class Tiger implements Animal {
  sound(): string {
    return 'roar';
  }
}

export class Snake implements Animal {
  sound(): string {
    return 'hiss';
  }
}

export class Chicken implements Animal {
  sound(): string {
    return 'cluck';
  }
}

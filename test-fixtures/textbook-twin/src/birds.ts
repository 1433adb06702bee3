export class Bird {
  constructor(readonly name: string) {}

  feed() {
    return `${this.name} pecks at the seed`;
  }
}

export class FlyingBird extends Bird {
  fly() {
    return `${this.name} takes off`;
  }
}

export class Swift extends FlyingBird {}

export class Kiwi extends Bird {}

export function release(bird: FlyingBird) {
  return bird.fly();
}

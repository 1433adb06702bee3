// Liskov substitution: a bird that cannot fly.
export class Bird {
  constructor(readonly name: string) {}

  feed() {
    return `${this.name} pecks at the seed`;
  }

  fly() {
    return `${this.name} takes off`;
  }
}

export class Swift extends Bird {}

export class Kiwi extends Bird {
  override fly(): string {
    throw new Error("A kiwi stays on the ground");
  }
}

export function release(bird: Bird) {
  return bird.fly();
}

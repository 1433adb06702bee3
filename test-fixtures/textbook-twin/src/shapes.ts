export interface Shape {
  area(): number;
}

export class Rectangle implements Shape {
  constructor(
    private readonly width: number,
    private readonly height: number,
  ) {}

  area() {
    return this.width * this.height;
  }
}

export class Square implements Shape {
  constructor(private readonly side: number) {}

  area() {
    return this.side ** 2;
  }
}

export function tilesFor(floor: Shape) {
  return Math.ceil(floor.area() / 4);
}

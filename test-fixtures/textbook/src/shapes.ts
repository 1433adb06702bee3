// Liskov substitution: a square that is a rectangle.
export class Rectangle {
  protected width = 0;
  protected height = 0;

  setWidth(width: number) {
    this.width = width;
  }

  setHeight(height: number) {
    this.height = height;
  }

  area() {
    return this.width * this.height;
  }
}

export class Square extends Rectangle {
  override setWidth(side: number) {
    this.width = side;
    this.height = side;
  }

  override setHeight(side: number) {
    this.width = side;
    this.height = side;
  }
}

export function tilesFor(floor: Rectangle) {
  return Math.ceil(floor.area() / 4);
}

export class Employee {
  constructor(
    readonly name: string,
    readonly hours: number,
    private readonly hourlyCents: number,
  ) {}

  calculatePay() {
    const overtime = Math.max(0, this.hours - 40);
    return (this.hours + overtime / 2) * this.hourlyCents;
  }
}

export class StaffTable {
  save({ name, hours }: Employee) {
    console.log(`INSERT INTO staff VALUES ('${name}', ${hours})`);
  }
}

export function reportOn({ name, hours }: Employee) {
  return `${name} worked ${hours} hours`;
}

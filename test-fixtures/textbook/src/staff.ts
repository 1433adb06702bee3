// Single responsibility: an employee that saves and prints itself.
export class Employee {
  constructor(
    private readonly name: string,
    private readonly hours: number,
    private readonly hourlyCents: number,
  ) {}

  calculatePay() {
    const overtime = Math.max(0, this.hours - 40);
    return (this.hours + overtime / 2) * this.hourlyCents;
  }

  saveToDatabase() {
    console.log(`INSERT INTO staff VALUES ('${this.name}', ${this.hours})`);
  }

  printReport() {
    console.log(`${this.name} worked ${this.hours} hours`);
  }
}

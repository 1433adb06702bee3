export interface Invoice {
  readonly id: string;
  readonly email: string;
  readonly amount: number;
  readonly daysOverdue: number;
}

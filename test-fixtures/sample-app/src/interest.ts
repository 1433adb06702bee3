import { fetchBaseRate } from "./base-rate";
import type { Invoice } from "./invoice";

export async function interestOn(invoice: Invoice): Promise<number> {
  if (invoice.daysOverdue <= 30) return 0;
  const percent = (await fetchBaseRate()) + 8;
  return (invoice.amount * percent * invoice.daysOverdue) / 36_500;
}

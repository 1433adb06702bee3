import type { Invoice } from "./invoice";
import type { InvoiceStore } from "./invoice-store";

export class ClosedYear implements InvoiceStore {
  constructor(private readonly invoices: readonly Invoice[]) {}

  list(): Invoice[] {
    return [...this.invoices];
  }

  add(): void {
    throw new Error("The books of a closed year cannot change.");
  }

  remove(): void {
    throw new Error("The books of a closed year cannot change.");
  }
}

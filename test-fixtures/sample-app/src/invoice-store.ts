import type { Invoice } from "./invoice";

export interface InvoiceStore {
  list(): Invoice[];
  add(invoice: Invoice): void;
  remove(id: string): void;
}

export class OpenInvoices implements InvoiceStore {
  private readonly invoices = new Map<string, Invoice>();

  list(): Invoice[] {
    return [...this.invoices.values()];
  }

  add(invoice: Invoice): void {
    this.invoices.set(invoice.id, invoice);
  }

  remove(id: string): void {
    this.invoices.delete(id);
  }
}

export function totalOwed(store: InvoiceStore): number {
  return store.list().reduce((sum, invoice) => sum + invoice.amount, 0);
}

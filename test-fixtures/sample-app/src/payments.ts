import type { Invoice } from "./invoice";

export function collect(method: string, invoice: Invoice): number {
  if (method === "card") {
    console.log(`Charging a card for ${invoice.id}`);
    return invoice.amount * 0.97;
  } else if (method === "transfer") {
    console.log(`Awaiting a transfer for ${invoice.id}`);
    return invoice.amount - 0.5;
  } else if (method === "voucher") {
    console.log(`Redeeming a voucher for ${invoice.id}`);
    return Math.min(invoice.amount, 100);
  }
  throw new Error(`Unknown payment method: ${method}`);
}

import { HttpMailer } from "./http-mailer";
import type { Invoice } from "./invoice";

export class Reminders {
  private readonly mailer = new HttpMailer();

  constructor(private readonly graceDays: number) {}

  async chase(invoices: readonly Invoice[]): Promise<void> {
    for (const invoice of invoices) {
      if (invoice.daysOverdue <= this.graceDays) continue;
      const fee = invoice.daysOverdue > 30 ? invoice.amount * 0.05 : 0;
      await this.mailer.send(invoice.email, `Please pay ${invoice.amount + fee}.`);
    }
  }
}

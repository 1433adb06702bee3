// Hover over the underlined `new`. Then put the cursor on it and open the lightbulb.

export class Reminders {
  private readonly mailer = new HttpMailer();

  async chase(email: string, amount: number, daysOverdue: number): Promise<void> {
    if (daysOverdue <= 14) return;
    const fee = daysOverdue > 30 ? amount * 0.05 : 0;
    await this.mailer.send(email, `Please pay ${amount + fee}.`);
  }
}

export class HttpMailer {
  async send(to: string, text: string): Promise<void> {
    await fetch("/mail", { method: "POST", body: JSON.stringify({ to, text }) });
  }
}

export const reminders = new Reminders();

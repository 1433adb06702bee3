import { ClosedYear } from "./closed-year";
import { OpenInvoices, totalOwed } from "./invoice-store";
import { collect } from "./payments";
import { Reminders } from "./reminders";

const invoice = { id: "A-1", email: "billing@example.com", amount: 120, daysOverdue: 3 };
const open = new OpenInvoices();
open.add(invoice);

const reminders = new Reminders(14);
await reminders.chase(open.list());

console.log(totalOwed(open), totalOwed(new ClosedYear([])), collect("card", invoice));

// Open-closed: a payment if chain.
export function pay(method: string, cents: number): string {
  if (method === "card") {
    return `charged ${cents + Math.round(cents * 0.02)} to the card`;
  } else if (method === "transfer") {
    return `asked the bank for ${cents + 30}`;
  } else if (method === "voucher") {
    return `redeemed ${Math.ceil(cents / 500)} vouchers`;
  }
  throw new Error(`Nobody can pay by ${method}`);
}

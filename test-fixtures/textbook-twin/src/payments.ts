export interface PaymentMethod {
  pay(cents: number): string;
}

export const card: PaymentMethod = {
  pay: (cents) => `charged ${cents + Math.round(cents * 0.02)} to the card`,
};

export const transfer: PaymentMethod = {
  pay: (cents) => `asked the bank for ${cents + 30}`,
};

export const voucher: PaymentMethod = {
  pay: (cents) => `redeemed ${Math.ceil(cents / 500)} vouchers`,
};

export type Terms = "immediate" | "net14" | "net30" | "net60";

export const DAYS_TO_PAY: Record<Terms, number> = { immediate: 0, net14: 14, net30: 30, net60: 60 };

export function footerFor(terms: Terms): string | undefined {
  switch (terms) {
    case "immediate":
      return "Payable on receipt.";
    case "net14":
      return "Payable within two weeks.";
    case "net30":
      return "Payable within a month.";
  }
}

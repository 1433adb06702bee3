export function printHeader(...titles: string[]): void {
  printRow(...titles);
  printRow(...titles.map(() => "---"));
}

export function printRow(...cells: (string | number)[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

/** `3 of 4 (75%)` */
export function share(part: number, whole: number): string {
  return whole === 0 ? "0 of 0" : `${part} of ${whole} (${Number(((100 * part) / whole).toFixed(1))}%)`;
}

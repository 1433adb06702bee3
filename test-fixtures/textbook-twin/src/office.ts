export interface Printer {
  print(page: string): string;
}

export interface Fax {
  fax(page: string, number: string): string;
}

export class Copier implements Printer, Fax {
  print(page: string) {
    return `copier prints ${page}`;
  }

  fax(page: string, number: string) {
    return `copier faxes ${page} to ${number}`;
  }
}

export class DeskPrinter implements Printer {
  print(page: string) {
    return `desk printer prints ${page}`;
  }
}

export function printAll(printer: Printer, pages: string[]) {
  return pages.map((page) => printer.print(page));
}

// Interface segregation: a printer that cannot fax.
export interface OfficeMachine {
  print(page: string): string;
  scan(page: string): string;
  fax(page: string, number: string): string;
}

export class Copier implements OfficeMachine {
  print(page: string) {
    return `copier prints ${page}`;
  }

  scan(page: string) {
    return `copier scans ${page}`;
  }

  fax(page: string, number: string) {
    return `copier faxes ${page} to ${number}`;
  }
}

export class DeskPrinter implements OfficeMachine {
  print(page: string) {
    return `desk printer prints ${page}`;
  }

  scan(): string {
    throw new Error("It has no glass");
  }

  fax(): string {
    throw new Error("It has no line");
  }
}

export function printAll(machine: OfficeMachine, pages: string[]) {
  return pages.map((page) => machine.print(page));
}

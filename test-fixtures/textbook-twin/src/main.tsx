import { renderToStaticMarkup } from "react-dom/server";
import { Kiwi, release, Swift } from "./birds";
import { Forecast } from "./forecast";
import { Lamp, WallSwitch } from "./lights";
import { Copier, DeskPrinter, printAll } from "./office";
import { card, transfer, voucher } from "./payments";
import { Rectangle, Square, tilesFor } from "./shapes";
import { Employee, reportOn, StaffTable } from "./staff";

console.log(tilesFor(new Rectangle(3, 8)), tilesFor(new Square(3)));

console.log(release(new Swift("Apus")), new Kiwi("Rowi").feed());

console.log(printAll(new DeskPrinter(), ["menu"]), new Copier().fax("order", "555-0100"));

const wallSwitch = new WallSwitch(new Lamp());
wallSwitch.press();
wallSwitch.press();

const cook = new Employee("The cook", 44, 2000);
console.log(cook.calculatePay());
new StaffTable().save(cook);
console.log(reportOn(cook));

console.log([card, transfer, voucher].map((method) => method.pay(1200)));

const loadOutlook = async (town: string) => (await fetch(`/outlook/${town}`)).text();
console.log(renderToStaticMarkup(<Forecast town="Harbourside" loadOutlook={loadOutlook} />));

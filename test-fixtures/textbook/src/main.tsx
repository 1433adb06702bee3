import { renderToStaticMarkup } from "react-dom/server";
import { Kiwi, release, Swift } from "./birds";
import { Forecast } from "./forecast";
import { Lamp, WallSwitch } from "./lights";
import { Copier, DeskPrinter, printAll } from "./office";
import { pay } from "./payments";
import { Rectangle, Square, tilesFor } from "./shapes";
import { Employee } from "./staff";

const hall = new Rectangle();
hall.setWidth(3);
hall.setHeight(8);
const porch = new Square();
porch.setWidth(3);
console.log(tilesFor(hall), tilesFor(porch));

console.log(release(new Swift("Apus")), new Kiwi("Rowi").feed());

console.log(printAll(new DeskPrinter(), ["menu"]), new Copier().fax("order", "555-0100"));

const wallSwitch = new WallSwitch(new Lamp());
wallSwitch.press();
wallSwitch.press();

const cook = new Employee("The cook", 44, 2000);
console.log(cook.calculatePay());
cook.saveToDatabase();
cook.printReport();

console.log(["card", "transfer", "voucher"].map((method) => pay(method, 1200)));

console.log(renderToStaticMarkup(<Forecast town="Harbourside" />));

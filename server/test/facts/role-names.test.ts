import { expect, test } from "vitest";
import { activityNamesFor, objectAgentNameFor } from "../../src/vocabulary/naming/activities";
import { kindNamesFor } from "../../src/vocabulary/naming/roles";

test.each([
  ["FlyingBird", "fly", "Flyer"],
  ["OfficeMachine", "print", "Printer"],
  ["Invoice", "print", "Printable"],
  ["Office", "sendInvoice sendInvoices", "InvoiceSender"],
  ["Office", "sendMail sendSms", "Sender"],
  ["Office", "sendToAll", "Sender"],
  ["BankRates", "ping", "Pingable"],
  ["Lamp", "turnOn turnOff", "Switchable"],
  ["Engine", "start stop", "Startable"],
  ["OfficeMachine", "print scan", undefined],
  ["Emitter", "on off", undefined],
  ["Shop", "closeAccount", undefined],
  ["Shop", "", undefined],
])("the activity of a %s that can [%s] is %s", (type, operations, name) => {
  expect(activityNamesFor(type, operations.split(" ").filter(Boolean))[0]).toBe(name);
});

test.each([
  ["Bird", "fly", "FlyingBird"],
  ["FlyingBird", "fly", "BasicFlyingBird"],
  ["FlyingBird", "fly swim", "SwimmingFlyingBird"],
  ["IScanner", "scan", "IBasicScanner"],
  ["BasicWriter", "write", "CoreBasicWriter"],
  ["Machine", "scan fax", "ScanAndFaxMachine"],
  ["Machine", "scan fax staple", "BasicMachine"],
  ["Store", "get save remove", "WritableStore"],
  ["CryptoStore", "getEndToEndSession storeEndToEndRoom countEndToEndDevices", "EndToEndCryptoStore"],
  ["Posts", "find update", "FindAndUpdatePosts"],
  ["IdTransformerImplement", "from", "BasicIdTransformer"],
  ["Table", "getValues renderRow", "BasicTable"],
  ["Bridges", "stopBridge resetBridge startBridge", "BasicBridges"],
  ["Client", "on once", "ObservableClient"],
  ["Job", "init", "InitializableJob"],
  ["IVPNConnection", "refresh", "IRefreshingVPNConnection"],
  ["Balancer", "populateCertificates", "CertificateBalancer"],
])("a kind of %s that can [%s] is %s", (type, members, name) => {
  expect(kindNamesFor(type, members.split(" "))[0]).toBe(name);
});

test.each([
  ["findUserByName", "UserFinder"],
  ["findCompletedForStream", undefined],
])("what can only %s is a %s", (operation, name) => {
  expect(objectAgentNameFor([operation])).toBe(name);
});

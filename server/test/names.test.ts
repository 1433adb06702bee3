import { expect, test } from "vitest";
import { firstFree } from "../src/edits/declarations/names";
import { importAliasesFor } from "../src/vocabulary/naming/alternatives";
import { classNamesFor, topicClassNameFor, typeNamesForFile } from "../src/vocabulary/naming/classes";
import { moduleNamesFor } from "../src/vocabulary/naming/modules";
import {
  abstractionNamesFor,
  methodInterfaceNamesFor,
  narrowedTypeNamesFor,
  typeStemOf,
} from "../src/vocabulary/naming/types";

const PLAIN = { prefix: "", suffix: undefined, hasTypeNamed: () => false };

test.each([
  ["value", "otherValue"],
  ["createMailer", "createOtherMailer"],
  ["IStore", "IOtherStore"],
  ["TOKEN", "OTHER_TOKEN"],
])("where %s is taken, the name is %s", (taken, name) => expect(firstFree([taken], (it) => it === taken)).toBe(name));

test("an import whose name is taken is named after its module", () => {
  expect(importAliasesFor("Client", "billing", false)).toEqual(["BillingClient"]);
  expect(importAliasesFor("Client", "client", false)).toEqual(["ImportedClient"]);
});

test.each([
  ["StringAdapter", "", "StringAdapterApi"],
  ["MailerAdapter", "", "Mailer"],
  ["DefaultFilteredAdapter", "", "FilteredAdapter"],
  ["BillingApiClient", "", "BillingApi"],
  ["IEventSink", "I", "IEventSink"],
  ["IOChannel", "I", "IIOChannel"],
])("the interface of %s, with the prefix '%s', is %s", (className, prefix, name) => {
  expect(abstractionNamesFor({ ...PLAIN, prefix }, className, ["first", "second"])[0]).toBe(name);
});

test.each([
  ["Policy", "init initWithFile", "PolicyInitializer"],
  ["Target", "deleteRelease removeRelease", "ReleaseRemover"],
  ["AbstractSource", "openSocket closeSocket", "SourceSocket"],
  ["Queue", "peek", "QueueHelper"],
])("what takes from %s the methods [%s] is %s", (oldName, methods, name) => {
  const members = methods.split(" ").map((it) => ({ name: it }));
  expect(classNamesFor(oldName, members, () => true)[0]).toBe(name);
});

test.each([
  ["area", "HasArea"],
  ["getLabel", "HasLabel"],
  ["handleError", "ErrorHandler"],
  ["finish", "CanFinish"],
])("the interface of classes with %s is %s", (method, name) => {
  expect(methodInterfaceNamesFor(PLAIN, method)[0]).toBe(name);
});

test.each([
  ["discountFor", "Discount"],
  ["logIn", "LogIn"],
  ["of", "Of"],
])("the types that %s needs start with %s", (name, stem) => expect(typeStemOf(name)).toBe(stem));

test.each([
  ["editor-mosaic.ts", ["EditorMosaic"]],
  ["mail.service.ts", ["MailService"]],
  ["Range.tsx", ["Range"]],
  ["index.ts", []],
  ["2fa-codes.ts", []],
])("a class in the new file %s is named %j", (file, names) => expect(typeNamesForFile(file)).toEqual(names));

test.each([
  ["CorePlayer", "volume", "volume setVolume()", "PlayerVolume"],
  ["Editor", "bookmark", "bookmarks addBookmark()", "EditorBookmarks"],
  ["EventRepository", "filter", "findByFilters() countByFilters()", "EventFilterRepository"],
  ["Report", "export", "exportCsv() exportPdf()", "ReportExporter"],
])("the part of %s about %s, with [%s], is %s", (oldName, topic, names, name) => {
  const members = names.split(" ").map((it) => ({ name: it.replace("()", ""), isMethod: it.endsWith(")") }));
  expect(topicClassNameFor(oldName, topic, members, (it) => it.isMethod)).toBe(name);
});

test.each([
  ["ValidConfigOptions", "mergePullRequest", "MergePullRequestOptions"],
  ["AppContext", "InvoiceService", "InvoiceContext"],
])("the part of %s that %s uses is %s", (typeName, user, name) => {
  const narrowed = { typeName, user, members: ["a", "b"], operations: [], hasAllMembers: false };
  expect(narrowedTypeNamesFor(PLAIN, narrowed)[0]).toBe(name);
});

test.each([
  [["bucket", "session"], "useCollectionList"],
  [["bucket", "user-session"], "use-collection-list"],
])("beside %j, the file of a hook is %s", (neighbours, name) => {
  expect(moduleNamesFor(["useCollectionList"], "collection", neighbours)[0]).toBe(name);
});

import { defaultsOf, type LocatedAction, type MenuAction } from "../engine";
import { asJson } from "./formats/json";
import { EXIT, type Io } from "./io";
import { actionsAt, openAtPlace } from "./place";
import type { RefactorOptions } from "./refactor";
import { formatLocation } from "./session";
import { printable } from "./terminal";

export async function listRefactorings(where: string, options: RefactorOptions, io: Io): Promise<number> {
  const opened = await openAtPlace(where, options, io);
  const { session } = opened;
  const actions = actionsAt(opened);
  session.stopOnFatalProblem();
  session.warnOfProblems(io);
  const placeOf = ({ at }: LocatedAction): string => formatLocation(session.locate(at));
  if (options.format === "json") {
    io.stdout.write(asJson({ refactorings: actions.map((it) => entryOf(it.action, placeOf(it))) }));
    return EXIT.ok;
  }
  if (actions.length === 0) io.stderr.write(`No refactoring is offered at ${printable(where)}.\n`);
  const isCursor = opened.extents.every(({ range }) => range.start === range.end);
  for (const located of actions) {
    const lines = describeAction(located.action).toSpliced(1, 0, ...(isCursor ? [] : [`  at ${placeOf(located)}`]));
    io.stdout.write(`${lines.map(printable).join("\n")}\n`);
  }
  return EXIT.ok;
}

function entryOf(action: MenuAction, place: string): object {
  const { refactoring, offer } = action;
  const { name, members = [] } = offer.refusal === undefined ? defaultsOf(action) : {};
  return {
    id: refactoring.id,
    title: offer.title,
    place,
    refusal: offer.refusal ?? null,
    variants: (offer.variants ?? []).map((id) => ({ id, description: refactoring.variants[id] })),
    name: name ?? null,
    members: members.map(({ name, picked }) => ({ name, picked })),
    canChooseFile: offer.canChooseFile === true,
  };
}

function describeAction(action: MenuAction): string[] {
  const { refactoring, offer } = action;
  const heading = `${refactoring.id}  ${offer.title}`;
  if (offer.refusal !== undefined) return [heading, `  refused: ${offer.refusal}`];
  const lines = (offer.variants ?? []).map((id) => `  --variant ${id}  ${refactoring.variants[id] ?? ""}`);
  const { name, members = [] } = defaultsOf(action);
  if (name !== undefined) lines.push(`  --name ${name}`);
  const picked = members.filter((it) => it.picked).map((it) => it.name);
  const others = members.filter((it) => !it.picked).map((it) => it.name);
  const also = others.length > 0 ? `  (${picked.length > 0 ? "also" : "choose from"} ${others.join(", ")})` : "";
  if (members.length > 0) lines.push(`  --members ${picked.join(",") || "a,b"}${also}`);
  if (offer.canChooseFile) lines.push("  --to FILE");
  return [heading, ...lines];
}

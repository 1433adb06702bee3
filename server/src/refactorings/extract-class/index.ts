// Moves a group of members to a new class, which the old one holds and forwards to. group.ts decides what moves,
// links.ts how the moved code reaches what stays, and extraction.ts where the new object is built. new-class.ts and
// old-class.ts then write the two classes. Static members take the shorter way through statics.ts.
import { checkNoBrandTest } from "../../analysis/classes/class-reach";
import { Refusal } from "../../analysis/refusal";
import { NewDeclaration } from "../../edits/declarations/declarations";
import { nameOfClass } from "../../edits/declarations/names";
import { newFileFor } from "../../edits/declarations/new-file";
import type { Editor } from "../../edits/editor";
import { isStatic } from "../../syntax/class-members";
import { isRoutine, type Part, partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { decoratorsOf } from "../../syntax/tree";
import { mustKeepShape } from "../../transforms/classes/shape";
import { MENTIONS_CONTAINER } from "../../vocabulary/containers";
import { classNamesFor, providerNameFor, typeNamesForFile } from "../../vocabulary/naming/classes";
import { basename } from "../../workspace/paths";
import type { Defaults, Offer, OfferContext, PlanContext, Refactoring } from "../refactoring";
import { isWorthSplitting, separateGroupIn } from "./default-members";
import { extractionOf } from "./extraction";
import { mustStayOnObject } from "./group";
import { shouldBeInjectable } from "./injectable";
import { checkLink } from "./links";
import { writeNewClass } from "./new-class";
import { rewriteOldClass } from "./old-class";
import { providerExtractionOf } from "./provider";
import { readSourceClass, type SourceClass } from "./source-class";
import { extractStatics } from "./statics";
import { movablePartsOf, targetAt } from "./target";

export const extractClass: Refactoring = {
  id: "extract-class",
  summary: "Moves a group of fields and methods to a new class, which the old one holds.",
  group: "extract",
  variants: {
    provider: "The container builds the new class, and injects it",
    owned: "The old class builds the new one itself",
  },
  isTypeOnly: false,
  offer,
  plan,
};

function offer({ source, selection }: OfferContext): Offer | undefined {
  const target = targetAt(source, selection);
  if (!target || source.isDeclarationFile) return undefined;
  const { owner, selected } = target;
  const parts = movablePartsOf(owner);
  if (parts.size < 2 || ts.getCombinedModifierFlags(owner) & ts.ModifierFlags.Ambient) return undefined;
  const className = nameOfClass(owner);
  const picked = selected ?? separateGroupIn(parts);
  const defaults = (): Defaults => {
    const group = picked.flatMap((it) => parts.get(it) ?? []);
    return {
      name: classNamesFor(className, group, isRoutine)[0],
      members: [...parts.values()].map(({ name, kind }) => ({ name, detail: kind, picked: picked.includes(name) })),
    };
  };
  return {
    title: `Extract class from ${selected ? "the selected members of " : ""}${className}`,
    isUnlisted: !selected && !isWorthSplitting(parts),
    needsMembers: picked.length === 0,
    variants: seemsProvided(owner) ? ["provider", "owned"] : undefined,
    defaults,
    canChooseFile: true,
  };
}

function plan({ source, selection, editor, choices }: PlanContext): void {
  const target = targetAt(source, selection);
  if (!target) {
    throw new Refusal(
      "There is no class at the cursor. Put the cursor on the name of a class, or select some of its members",
    );
  }
  const { owner } = target;
  const chosen = chosenParts(owner, choices.members ?? target.selected ?? separateGroupIn(movablePartsOf(owner)));
  const statics = chosen.filter((it) => it.declarations.some(isStatic));
  const isProvider = choices.variant === "provider" && statics.length < chosen.length;
  const suggestions = [
    ...(choices.to && !editor.code.workspace.exists(choices.to) ? typeNamesForFile(basename(choices.to)) : []),
    ...classNamesFor(nameOfClass(owner), chosen, isRoutine).map((it) =>
      isProvider ? providerNameFor(it, nameOfClass(owner)) : it,
    ),
  ];
  const to = choices.to ?? (isProvider ? ownFileFor(editor, owner, choices.name ?? suggestions[0] ?? "") : undefined);
  const declared = new NewDeclaration(editor, { chosenName: choices.name, suggestions, origin: owner, to });
  if (statics.length === chosen.length) return extractStatics(editor, owner, chosen, declared);
  if (statics.length > 0) {
    editor.notes.push(
      `The static members ${listOf(statics)} stay in \`${nameOfClass(owner)}\`. You can extract them in a step of their own.`,
    );
  }
  extractInstanceMembers(
    editor,
    owner,
    chosen.filter((it) => !statics.includes(it)),
    declared,
    isProvider,
  );
}

/** The offer has no checker, so it goes by the text; the plan finds out where the decorators come from. */
function seemsProvided(owner: ts.ClassLikeDeclaration): boolean {
  return decoratorsOf(owner).length > 0 && MENTIONS_CONTAINER.test(owner.getSourceFile().text);
}

/** Projects with a container keep each provider in a file of its name, and the new one follows if the old one does. */
function ownFileFor(editor: Editor, owner: ts.ClassLikeDeclaration, name: string): FilePath | undefined {
  const source = owner.getSourceFile();
  const { workspace } = editor.code;
  const letters = (text: string): string => text.toLowerCase().replace(/[^a-z\d]/g, "");
  const stem = letters(basename(source.fileName).split(".")[0] ?? "");
  const isAlone = source.statements.filter(ts.isClassDeclaration).length === 1;
  const file = newFileFor(name, source.fileName, workspace);
  const isCustom = isAlone && owner.parent === source && letters(nameOfClass(owner)).includes(stem.replace(/s$/, ""));
  return isCustom && !workspace.exists(file) && editor.tries(`give \`${name}\` a file of its own`) ? file : undefined;
}

function extractInstanceMembers(
  editor: Editor,
  owner: ts.ClassLikeDeclaration,
  wanted: readonly Part[],
  declared: NewDeclaration,
  isProvider: boolean,
): void {
  const old = readSourceClass(editor.code, owner, nameOfClass(owner), declared.file !== owner.getSourceFile().fileName);
  const chosen = withoutFieldsThatStay(
    editor,
    old,
    wanted.flatMap((it) => old.parts.get(it.name) ?? []),
  );
  const mayBeInjected = !mustKeepShape(editor.code, owner);
  const extraction = isProvider
    ? providerExtractionOf(old, chosen)
    : extractionOf(old, chosen, mayBeInjected && shouldBeInjectable(old, chosen, declared.name), () =>
        editor.tries(`pass \`${old.name}\` to the new class under an interface`),
      );
  checkNoBrandTest(extraction.group.nodes, old.name);
  for (const link of extraction.links.members) checkLink(old, link);
  const newClass = writeNewClass(editor, extraction, declared);
  rewriteOldClass(editor, extraction, declared, newClass);
  const along = [...extraction.group.parts.values()].filter((it) => !chosen.includes(it));
  if (along.length > 0) editor.notes.push(`The edit also moves ${listOf(along)}, which the chosen members need.`);
}

/** Where other code looks at the object's properties, its data stays and only its methods move. */
function withoutFieldsThatStay(editor: Editor, old: SourceClass, chosen: readonly Part[]): readonly Part[] {
  const staying = chosen.filter((it) => mustStayOnObject(old, it));
  if (staying.length === 0 || staying.length === chosen.length || editor.acceptsRisks) return chosen;
  editor.notes.push(
    `Other code may look at the properties of \`${old.name}\`, so these fields stay in it: ${listOf(staying)}.`,
  );
  return chosen.filter((it) => !staying.includes(it));
}

function chosenParts(owner: ts.ClassLikeDeclaration, names: readonly string[]): Part[] {
  const place = owner.name ?? owner;
  const parts = new Map([...partsOf(owner, "static"), ...partsOf(owner)]);
  if (names.length === 0) {
    throw new Refusal(
      `No group of members stands apart in \`${nameOfClass(owner)}\`. Choose those to move with \`--members\`, from ${listOf([...parts.values()])}`,
      place,
    );
  }
  return [...new Set(names)].map((name) => {
    const part = parts.get(name) ?? parts.get(`#${name}`);
    if (part) return part;
    throw new Refusal(
      `\`${nameOfClass(owner)}\` declares no \`${name}\`. Choose from ${listOf([...parts.values()])}`,
      place,
      "usage",
    );
  });
}

function listOf(parts: readonly Part[]): string {
  return parts.map((it) => `\`${it.name}\``).join(", ");
}

// The server's part of the "with options…" form: its questions, and the validation of answers.
import type { CancellationToken } from "vscode-languageserver";
import {
  basename,
  defaultsOf,
  dirname,
  type FilePath,
  isNameTaken,
  type MenuAction,
  newFileFor,
  type Offer,
  relative,
  toFilePath,
  whyNotADestination,
  whyNotAHookName,
  whyNotAName,
  type Workspace,
} from "../engine";
import { wordingOf } from "./form-wording";
import type { Planning } from "./planning";
import type { Answers, Form, FormState, Prompts } from "./protocol";
import { onRequest, type Session } from "./session";

export function hasChoices({ variants = [], defaults, canChooseFile = false }: Offer): boolean {
  return variants.length > 1 || defaults !== undefined || canChooseFile;
}

export function serveForms(session: Session, planning: Planning): void {
  onRequest(session, "solidAssist/form", ({ ticket }) => {
    const action = planning.actionOf(ticket);
    return action ? formFor(action, session) : null;
  });
  onRequest(session, "solidAssist/checkAnswer", ({ ticket, answers, question }) => {
    const action = planning.actionOf(ticket);
    if (!action) return null;
    const { workspace } = session.engines.of(action.request.place.file);
    return (question === "name" ? objectionToName : objectionToFile)(answers, action, workspace) ?? null;
  });
  onRequest(session, "solidAssist/suggestFile", (state, token) => suggestFile(state, session, planning, token));
}

function formFor(action: MenuAction, { documents }: Session): Form {
  const { refactoring, offer, request } = action;
  const { title, variants = [], hasNoFallback = false } = offer;
  const { name, file, members = [] } = defaultsOf(action);
  const uri = documents.uriOf(request.place.file);
  // A buffer that was never saved cannot be imported, and has no folder.
  const canChooseFile = offer.canChooseFile === true && uri.startsWith("file:");
  const promptsFor = (variant?: string): Prompts => {
    const { members, named, scope, staysInFile } = wordingOf(refactoring.id, offer, variant);
    const canMove = canChooseFile && !scope && !staysInFile && (named !== undefined || file !== undefined);
    return {
      members,
      name: named && `The name of ${named}`,
      file: canMove ? `The file for ${named ?? "the declarations"}` : undefined,
    };
  };
  return {
    title,
    uri,
    variantPrompt: wordingOf(refactoring.id, offer).variant,
    variants: variants.map((id) => ({ id, description: refactoring.variants[id] ?? "", prompts: promptsFor(id) })),
    hasFallback: !hasNoFallback,
    prompts: promptsFor(),
    members,
    name,
    needsFile: file !== undefined,
  };
}

function objectionToName(
  { name = "", variant }: Answers,
  action: MenuAction,
  workspace: Workspace,
): string | undefined {
  const { scope, isHook } = wordingOf(action.refactoring.id, action.offer, variant);
  const fault = whyNotAName(name, scope === "class") ?? (isHook ? whyNotAHookName(name) : undefined);
  // Which classes get a method is only known once the edit is planned.
  return fault ?? (scope ? undefined : whyTaken(name, action.request.place.file, workspace));
}

function objectionToFile({ file = "", name }: Answers, action: MenuAction, workspace: Workspace): string | undefined {
  const origin = action.request.place.file;
  const target = toFilePath(file, dirname(origin));
  if (workspace.canonical(target) === origin) return "The code is in that file already. Name another one.";
  return whyNotADestination(target, origin, workspace) ?? (name && whyTaken(name, target, workspace));
}

function whyTaken(name: string, file: FilePath, workspace: Workspace): string | undefined {
  return isNameTaken(name, file, workspace) ? `${basename(file)} already has something called ${name}.` : undefined;
}

async function suggestFile(
  { ticket, answers }: FormState,
  { engines }: Session,
  planning: Planning,
  token: CancellationToken,
): Promise<string> {
  const action = planning.actionOf(ticket);
  if (!action) return "";
  const { fileFor, file } = defaultsOf(action);
  if (fileFor) return answers.members ? fileFor(answers.members) : (file ?? "");
  const origin = action.request.place.file;
  const fileNamed = (name: string): string =>
    relative(dirname(origin), newFileFor(name, origin, engines.of(origin).workspace));
  if (answers.name !== undefined) return fileNamed(answers.name);
  // Only a plan knows which name the refactoring will choose, so one is made with a stand-in for the file.
  const trial = { ...answers, file: fileNamed("TrialPlan") };
  const outcome = await planning.plan({ ticket, answers: trial, force: true }, token);
  const name = ("edit" in outcome ? outcome.madeUpName?.text : undefined) ?? action.request.suggested?.name;
  return name === undefined ? "" : fileNamed(name);
}

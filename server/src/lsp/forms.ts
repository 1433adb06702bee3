// The server's part of the "with options…" form: its questions, and the validation of answers.
import {
  defaultsOf,
  dirname,
  type FilePath,
  isNameTaken,
  isSourceFile,
  type MenuAction,
  newFileFor,
  type Offer,
  relative,
  toFilePath,
  whyNotAName,
  type Workspace,
} from "../engine";
import type { Planning } from "./planning";
import type { Answers, Form, Objection } from "./protocol";
import { onRequest, type Session } from "./session";

export function hasChoices({ variants = [], defaults, canChooseFile = false }: Offer): boolean {
  return variants.length > 1 || defaults !== undefined || canChooseFile;
}

function formFor(action: MenuAction, { documents }: Session): Form {
  const { refactoring, offer, request } = action;
  const { title, variants = [], canChooseFile = false } = offer;
  const { name, file, members = [] } = defaultsOf(action);
  const uri = documents.uriOf(request.place.file);
  return {
    title,
    uri,
    variants: variants.map((id) => ({ id, description: refactoring.variants[id] ?? "" })),
    members,
    name,
    file,
    // A buffer that was never saved cannot be imported, and has no folder.
    canChooseFile: canChooseFile && uri.startsWith("file:"),
  };
}

export function serveForms(session: Session, planning: Planning): void {
  const { documents, engines } = session;
  onRequest(session, "solidAssist/form", ({ ticket }) => {
    const action = planning.actionOf(ticket);
    return action ? formFor(action, session) : null;
  });
  onRequest(session, "solidAssist/checkAnswers", ({ uri, answers }) => {
    const file = documents.fileOf(uri);
    return (file !== undefined && objectionTo(answers, file, session)) || null;
  });
  onRequest(session, "solidAssist/suggestFile", ({ uri, name }) => {
    const file = documents.fileOf(uri);
    return file === undefined ? "" : relative(dirname(file), newFileFor(name, file, engines.of(file).workspace));
  });
}

function objectionTo({ name, file }: Answers, origin: FilePath, { engines }: Session): Objection | undefined {
  const { workspace } = engines.of(origin);
  const error = name === undefined ? whyNotAFile(file ?? "", origin, workspace) : whyNotAName(name);
  if (error !== undefined) return { message: error, isWarning: false };
  // This is only a warning, because the name may be meant for a method or for another file.
  if (name === undefined || !isNameTaken(name, origin, workspace)) return undefined;
  return { message: `This file already has something called ${name}.`, isWarning: true };
}

function whyNotAFile(answer: string, origin: FilePath, workspace: Workspace): string | undefined {
  const file = toFilePath(answer, dirname(origin));
  return isSourceFile(file)
    ? workspace.whyNotWritable(file)
    : "Name a TypeScript or JavaScript file, with its extension.";
}

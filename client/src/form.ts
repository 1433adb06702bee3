import { type InputBoxValidationMessage, InputBoxValidationSeverity, window } from "vscode";
import type { Answers, Form } from "../../server/src/lsp/protocol";
import { plainLabel, plainNotification } from "./plain-text";
import type { Server } from "./server";

interface Step {
  readonly server: Server;
  readonly form: Form;
  readonly soFar: Answers;
  /** The options that every prompt takes. */
  readonly frame: { readonly title: string; readonly ignoreFocusOut: boolean };
}

/** Undefined when the user gives up. */
type Question = (step: Step) => Promise<Answers | undefined>;

/** Asks the questions that apply, each with its default ready for Enter. Undefined when the user gives up. */
export async function fillIn(server: Server, form: Form): Promise<Answers | undefined> {
  const questions: Question[] = [
    ...(form.variants.length > 1 ? [askVariant] : []),
    ...(form.members.length > 0 ? [askMembers] : []),
    // What can go into a file of its own has a name, even if only the plan can propose one.
    ...(form.name !== undefined || form.canChooseFile ? [askName] : []),
    ...(form.canChooseFile ? [askFile] : []),
  ];
  let soFar: Answers = {};
  for (const [index, question] of questions.entries()) {
    const title = questions.length > 1 ? `${form.title} (${index + 1}/${questions.length})` : form.title;
    const answer = await question({ server, form, soFar, frame: { title, ignoreFocusOut: true } });
    if (!answer) return undefined;
    soFar = { ...soFar, ...answer };
  }
  return soFar;
}

async function askVariant({ form, frame }: Step): Promise<Answers | undefined> {
  const items = [
    { label: "The best way that is safe here", variant: undefined },
    ...form.variants.map(({ id, description }) => ({
      label: description.replace(/^./, (first) => first.toUpperCase()),
      description: id,
      variant: id,
    })),
  ];
  const choice = await window.showQuickPick(items, { ...frame, placeHolder: "Which way?" });
  return choice && { variant: choice.variant };
}

async function askMembers({ form, frame }: Step): Promise<Answers | undefined> {
  const items = form.members.map(({ name, detail, picked }) => ({
    name,
    label: plainLabel(name),
    description: plainLabel(detail),
    picked,
  }));
  let placeHolder = "Which members?";
  for (;;) {
    const picked = await window.showQuickPick(items, { ...frame, placeHolder, canPickMany: true });
    if (!picked) return undefined;
    if (picked.length > 0) return { members: items.filter((item) => picked.includes(item)).map(({ name }) => name) };
    placeHolder = "Tick at least one member";
  }
}

async function askName(step: Step): Promise<Answers | undefined> {
  const { form, soFar, frame } = step;
  // The default belongs to the first variant. Another may name something else, such as a method.
  const isFirstVariant = soFar.variant === undefined || soFar.variant === form.variants[0]?.id;
  const name = await window.showInputBox({
    ...frame,
    prompt: "The new name",
    placeHolder: "Leave it empty to have one chosen",
    value: isFirstVariant ? form.name : undefined,
    validateInput: (value) => (value.trim() ? objectionTo({ name: value.trim() }, step) : undefined),
  });
  return name === undefined ? undefined : { name: name.trim() || undefined };
}

async function askFile(step: Step): Promise<Answers | undefined> {
  const { server, form, soFar, frame } = step;
  const suggestion = await server.ask("solidAssist/suggestFile", {
    uri: form.uri,
    name: soFar.name ?? form.name ?? "NewFile",
  });
  const here = { label: "This file" };
  const other = { label: "Another file…", description: plainLabel(suggestion) };
  const choice = await window.showQuickPick([here, other], { ...frame, placeHolder: "Where does it go?" });
  if (choice !== other) return choice && {};
  const file = await window.showInputBox({
    ...frame,
    prompt: "A new or existing file, relative to this file's folder",
    value: suggestion,
    valueSelection: [0, suggestion.lastIndexOf(".")],
    validateInput: (value) => objectionTo({ file: value.trim() }, step),
  });
  return file === undefined ? undefined : { file: file.trim() };
}

async function objectionTo(answers: Answers, { server, form }: Step): Promise<InputBoxValidationMessage | undefined> {
  const objection = await server.ask("solidAssist/checkAnswers", { uri: form.uri, answers });
  if (!objection) return undefined;
  const severity = objection.isWarning ? InputBoxValidationSeverity.Warning : InputBoxValidationSeverity.Error;
  return { message: plainNotification(objection.message), severity };
}

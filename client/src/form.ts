import { type InputBoxValidationMessage, InputBoxValidationSeverity } from "vscode";
import type { Answers, Form } from "../../server/src/lsp/protocol";
import { plainLabel, plainNotification } from "./plain-text";
import { enterText, type Frame, pickOne, pickSeveral, type Reply } from "./prompts";
import type { Server } from "./server";

interface Step {
  readonly server: Server;
  readonly form: Form;
  /** After Back, this holds the step's own earlier answer too. */
  readonly answered: Answers;
  readonly frame: Frame;
}

type Question = (step: Step) => Promise<Reply<Answers>>;

/** Asks the questions that apply, each with its default ready for Enter. Undefined when the user gives up. */
export async function fillIn(server: Server, form: Form): Promise<Answers | undefined> {
  const questions = questionsOf(form);
  let answered: Answers = {};
  let index = 0;
  for (let question = questions[0]; question; question = questions[index]) {
    const frame = { title: form.title, step: index + 1, totalSteps: questions.length, canGoBack: index > 0 };
    const reply = await question({ server, form, answered, frame });
    if (reply === "cancelled") return undefined;
    if (reply !== "back") answered = { ...answered, ...reply.answer };
    index += reply === "back" ? -1 : 1;
  }
  return answered;
}

function questionsOf({ variants, members, name, file, canChooseFile }: Form): Question[] {
  if (file !== undefined) return [askMembers, askTargetFile];
  return [
    ...(variants.length > 1 ? [askVariant] : []),
    ...(members.length > 0 ? [askMembers] : []),
    // A declaration that can go into its own file always has a name, even if no default is known before planning.
    ...(name !== undefined || canChooseFile ? [askName] : []),
    ...(canChooseFile ? [askFile] : []),
  ];
}

async function askVariant({ form, answered, frame }: Step): Promise<Reply<Answers>> {
  const variants = form.variants.map(({ id, description }) => ({
    variant: id,
    label: description.replace(/^./, (first) => first.toUpperCase()),
    description: `(${id})`,
    picked: id === answered.variant,
  }));
  const best = { variant: undefined, label: "The best way that is safe here" };
  return asAnswers(await pickOne(frame, "Which way?", [best, ...variants]), ({ variant }) => ({ variant }));
}

async function askMembers({ form, answered, frame }: Step): Promise<Reply<Answers>> {
  const items = form.members.map(({ name, detail, picked }) => ({
    name,
    label: plainLabel(name),
    description: plainLabel(detail),
    picked: answered.members?.includes(name) ?? picked,
  }));
  const reply = await pickSeveral(frame, "Which members?", items);
  return asAnswers(reply, (picked) => ({ members: picked.map(({ name }) => name) }));
}

async function askName(step: Step): Promise<Reply<Answers>> {
  const { form, answered, frame } = step;
  const proposed = fitsProposedName(form, answered) ? form.name : undefined;
  const value = (answered.name === form.name ? undefined : answered.name) ?? proposed ?? "";
  const options = {
    prompt: "The name of the new interface, class or method",
    placeholder: "Leave it empty to have one chosen",
    value,
  };
  const reply = await enterText(frame, options, async (name) => (name ? objectionTo({ name }, step) : undefined));
  return asAnswers(reply, (name) => ({ name: name || undefined }));
}

/** The name was proposed for the first variant and for the ticked members, and would mislead on others. */
function fitsProposedName(form: Form, { variant, members }: Answers): boolean {
  const isFirstVariant = variant === undefined || variant === form.variants[0]?.id;
  return isFirstVariant && form.members.every(({ name, picked }) => picked === members?.includes(name));
}

async function askFile(step: Step): Promise<Reply<Answers>> {
  const { server, form, answered, frame } = step;
  const value = await server.ask("solidAssist/suggestFile", { uri: form.uri, name: answered.name ?? "NewFile" });
  const here = { label: "This file" };
  const other = { label: "Another file…", description: answered.name && plainLabel(value) };
  const choice = await pickOne(frame, "Where does it go?", [here, other]);
  if (typeof choice === "string" || choice.answer === here) return asAnswers(choice, () => ({}));

  const prompt = "A new or existing file, relative to this file's folder";
  const reply = await enterText(
    { ...frame, canGoBack: true },
    { prompt, value, valueSelection: [0, value.lastIndexOf(".")] },
    (file) => objectionTo({ file }, step),
  );
  return reply === "back" ? askFile(step) : asAnswers(reply, (file) => ({ file }));
}

async function askTargetFile(step: Step): Promise<Reply<Answers>> {
  const { form, answered, frame } = step;
  const proposed = fitsProposedName(form, answered) ? form.file : undefined;
  const value = (answered.file === form.file ? undefined : answered.file) ?? proposed ?? "";
  const prompt = "A new or existing file, relative to this file's folder";
  const options = { prompt, value, placeholder: "Leave it empty to have one chosen" };
  const reply = await enterText(frame, options, async (file) => (file ? objectionTo({ file }, step) : undefined));
  return asAnswers(reply, (file) => ({ file: file || undefined }));
}

function asAnswers<Answer>(reply: Reply<Answer>, convert: (answer: Answer) => Answers): Reply<Answers> {
  return typeof reply === "string" ? reply : { answer: convert(reply.answer) };
}

async function objectionTo(answers: Answers, { server, form }: Step): Promise<InputBoxValidationMessage | undefined> {
  const objection = await server.ask("solidAssist/checkAnswers", { uri: form.uri, answers });
  if (!objection) return undefined;
  const severity = objection.isWarning ? InputBoxValidationSeverity.Warning : InputBoxValidationSeverity.Error;
  return { message: plainNotification(objection.message), severity };
}

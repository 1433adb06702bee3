import { CancellationTokenSource } from "vscode";
import type { Answers, Form, Prompts, Refused } from "../../server/src/lsp/protocol";
import { plainLabel, plainNotification } from "./plain-text";
import { enterText, type Frame, pickOne, pickSeveral, type Reply } from "./prompts";
import type { Server } from "./server";

/** A form, and the action that it belongs to. */
export interface OpenForm {
  readonly server: Server;
  readonly form: Form;
  readonly ticket: unknown;
}

interface Step extends OpenForm {
  /** After Back or a refusal, this holds the step's own earlier answer too. */
  readonly answered: Answers;
  readonly frame: Frame;
  readonly prompt: string;
  /** Why the plan refused the earlier answer. */
  readonly refusal: string | undefined;
}

type Question = keyof Answers;

const ASK: Readonly<Record<Question, (step: Step) => Promise<Reply<Answers>>>> = {
  variant: askVariant,
  members: askMembers,
  name: askName,
  file: askFile,
};

/**
 * Asks the questions that apply, each with its default or earlier answer ready for Enter. After a refusal it starts at
 * the answer that was refused. Undefined when the user gives up.
 */
export async function fillIn(open: OpenForm, earlier: Answers, refused?: Refused): Promise<Answers | undefined> {
  const { form } = open;
  let answered = earlier;
  let index = Math.max(
    0,
    questionsOf(form, answered).findIndex(({ question }) => question === refused?.question),
  );
  for (;;) {
    const questions = questionsOf(form, answered);
    const current = questions[index];
    // An answer can be left over from a variant that the user has gone back on.
    if (!current) return Object.fromEntries(questions.map(({ question }) => [question, answered[question]]));
    const { question, prompt } = current;
    const frame = { title: form.title, step: index + 1, totalSteps: questions.length, canGoBack: index > 0 };
    const isRefused = question === refused?.question && JSON.stringify(answered) === JSON.stringify(earlier);
    const reply = await ASK[question]({
      ...open,
      answered,
      frame,
      prompt,
      refusal: isRefused ? refused.reason : undefined,
    });
    if (reply === "cancelled") return undefined;
    if (reply !== "back") answered = { ...answered, ...reply.answer };
    index += reply === "back" ? -1 : 1;
  }
}

function questionsOf(form: Form, answered: Answers): { question: Question; prompt: string }[] {
  const { members, name, file }: Prompts =
    form.variants.find(({ id }) => id === answered.variant)?.prompts ?? form.prompts;
  const choices = membersOf(form, answered);
  const prompts: [Question, string | undefined][] = [
    ["variant", form.variants.length > 1 ? form.variantPrompt : undefined],
    ["members", choices.length > 1 || choices[0]?.picked === false ? members : undefined],
    ["name", name],
    ["file", file],
  ];
  return prompts.flatMap(([question, prompt]) => (prompt === undefined ? [] : { question, prompt }));
}

function membersOf({ members, variants }: Form, { variant = variants[0]?.id }: Answers): Form["members"] {
  return members.filter((member) => member.variant === undefined || member.variant === variant);
}

async function askVariant({ form, answered, frame, prompt }: Step): Promise<Reply<Answers>> {
  const variants = form.variants.map(({ id, description }) => ({
    variant: id,
    label: description.replace(/^./, (first) => first.toUpperCase()),
    description: `(${id})`,
    picked: id === answered.variant,
  }));
  const best = form.hasFallback ? [{ variant: undefined, label: "The first of these that is safe here" }] : [];
  return asAnswers(await pickOne(frame, prompt, [...best, ...variants]), ({ variant }) => ({ variant }));
}

async function askMembers({ form, answered, frame, prompt, refusal }: Step): Promise<Reply<Answers>> {
  const items = membersOf(form, answered).map(({ name, detail, picked }) => ({
    name,
    label: plainLabel(name),
    description: plainLabel(detail),
    picked: answered.members?.includes(name) ?? picked,
  }));
  const reply = await pickSeveral(frame, refusal ?? prompt, items);
  return asAnswers(reply, (picked) => ({ members: picked.map(({ name }) => name) }));
}

async function askName(step: Step): Promise<Reply<Answers>> {
  const { form, answered, frame, prompt, refusal } = step;
  const proposed = fitsProposedName(form, answered) ? form.name : undefined;
  const isOwn = answered.name !== form.name || refusal !== undefined;
  const value = (isOwn ? answered.name : undefined) ?? proposed ?? "";
  const options = { prompt, value, placeholder: "Leave it empty to have one chosen" };
  const reply = await enterText(frame, options, (name) => objectionTo("name", name, step));
  return asAnswers(reply, (name) => ({ name: name || undefined }));
}

/** The name was proposed for the first variant and for the ticked members, and would mislead on others. */
function fitsProposedName(form: Form, { variant, members }: Answers): boolean {
  const promptOf = (id: string | undefined): string | undefined =>
    form.variants.find((it) => it.id === id)?.prompts.name;
  const namesTheSame = variant === undefined || promptOf(variant) === form.prompts.name;
  return namesTheSame && (!members || form.members.every(({ name, picked }) => picked === members.includes(name)));
}

async function askFile(step: Step): Promise<Reply<Answers>> {
  const { form, answered, frame, prompt, refusal } = step;
  if (form.needsFile) return askPath(step);
  if (refusal === undefined) {
    const here = { label: "This file" };
    const choice = await pickOne(frame, prompt, [
      here,
      { label: "Another file…", picked: answered.file !== undefined },
    ]);
    if (typeof choice === "string" || choice.answer === here) return asAnswers(choice, () => ({ file: undefined }));
  }
  const reply = await askPath({ ...step, frame: { ...frame, canGoBack: true } });
  return reply === "back" ? askFile({ ...step, refusal: undefined }) : reply;
}

async function askPath(step: Step): Promise<Reply<Answers>> {
  const { server, ticket, answered, frame } = step;
  const source = new CancellationTokenSource();
  const proposal = answered.file ?? server.ask("solidAssist/suggestFile", { ticket, answers: answered }, source.token);
  const prompt = `${step.prompt}: a new or existing one, relative to this file's folder`;
  const reply = await enterText(frame, { prompt, value: proposal, isRequired: true }, (file) =>
    objectionTo("file", file, step),
  );
  source.cancel();
  return asAnswers(reply, (file) => ({ file }));
}

function asAnswers<Answer>(reply: Reply<Answer>, convert: (answer: Answer) => Answers): Reply<Answers> {
  return typeof reply === "string" ? reply : { answer: convert(reply.answer) };
}

async function objectionTo(question: "name" | "file", text: string, step: Step): Promise<string | undefined> {
  const { server, ticket, answered, refusal } = step;
  if (text === "") return undefined;
  const answers = { ...answered, [question]: text };
  const objection =
    (text === answered[question] ? refusal : undefined) ??
    (await server.ask("solidAssist/checkAnswer", { ticket, answers, question }));
  return objection ? plainNotification(objection) : undefined;
}

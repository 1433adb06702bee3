// The steps of a form. Unlike VS Code's ready-made prompts, these have a Back button.
import { type InputBox, type QuickInput, QuickInputButtons, type QuickPickItem, window } from "vscode";

/** An answer, or how the user left the prompt without one. */
export type Reply<Answer> = { readonly answer: Answer } | "back" | "cancelled";

/** A prompt's title, and its position among the steps of its form. */
export interface Frame {
  readonly title: string;
  readonly step: number;
  readonly totalSteps: number;
  readonly canGoBack: boolean;
}

export function pickOne<Item extends QuickPickItem>(
  frame: Frame,
  placeholder: string,
  items: readonly Item[],
): Promise<Reply<Item>> {
  const list = Object.assign(window.createQuickPick<Item>(), { placeholder, items });
  const start = items.find(({ picked }) => picked) ?? items[0];
  list.activeItems = start ? [start] : [];
  return replyTo(list, frame, () => list.selectedItems[0]);
}

/** The user must pick at least one item. The result is in the order of the list. */
export function pickSeveral<Item extends QuickPickItem>(
  frame: Frame,
  placeholder: string,
  items: readonly Item[],
): Promise<Reply<Item[]>> {
  const list = Object.assign(window.createQuickPick<Item>(), { placeholder, items, canSelectMany: true });
  list.selectedItems = items.filter(({ picked }) => picked);
  return replyTo(list, frame, () => {
    if (list.selectedItems.length > 0) return items.filter((item) => list.selectedItems.includes(item));
    list.placeholder = "Tick at least one";
    return undefined;
  });
}

interface TextOptions extends Partial<Pick<InputBox, "prompt" | "placeholder">> {
  /** A value that comes late is filled in, unless the user has begun to type. */
  readonly value: string | Promise<string>;
  readonly isRequired?: boolean;
}

/** The text is checked as it is typed, and an objection keeps the prompt open. */
export function enterText(
  frame: Frame,
  { value: initial, isRequired = false, ...texts }: TextOptions,
  objectionTo: (text: string) => Promise<string | undefined>,
): Promise<Reply<string>> {
  const box = Object.assign(window.createInputBox(), texts);
  const acceptableText = async (): Promise<string | undefined> => {
    const { value } = box;
    const objection = await objectionTo(value.trim());
    if (box.value === value) box.validationMessage = objection;
    return objection !== undefined || (isRequired && value.trim() === "") ? undefined : value.trim();
  };
  const propose = (value: string): void => {
    box.busy = false;
    if (box.value !== "") return;
    // Typing replaces a file's name, and keeps its extension.
    Object.assign(box, { value, valueSelection: [0, value.includes(".") ? value.lastIndexOf(".") : value.length] });
    void acceptableText();
  };
  box.busy = true;
  if (typeof initial === "string") propose(initial);
  else initial.then(propose, () => (box.busy = false));
  box.onDidChangeValue(acceptableText);
  return replyTo(box, frame, acceptableText);
}

/** The prompt stays open until `answerNow` returns an answer. */
async function replyTo<Answer>(
  prompt: QuickInput & Pick<InputBox, "buttons" | "onDidAccept" | "onDidTriggerButton">,
  { title, step, totalSteps, canGoBack }: Frame,
  answerNow: () => Answer | undefined | Promise<Answer | undefined>,
): Promise<Reply<Answer>> {
  Object.assign(prompt, { title, ignoreFocusOut: true }, totalSteps > 1 && { step, totalSteps });
  prompt.buttons = canGoBack ? [QuickInputButtons.Back] : [];
  try {
    return await new Promise<Reply<Answer>>((resolve, reject) => {
      prompt.onDidTriggerButton(() => resolve("back"));
      prompt.onDidHide(() => resolve("cancelled"));
      prompt.onDidAccept(() =>
        Promise.resolve(answerNow()).then((answer) => answer !== undefined && resolve({ answer }), reject),
      );
      prompt.show();
    });
  } finally {
    prompt.dispose();
  }
}

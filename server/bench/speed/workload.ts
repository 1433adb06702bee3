import { ts } from "../../src/syntax/compiler";
import { findAll } from "../../src/syntax/tree";
import { engineFor, sourcesOf, type Subject } from "../open";
import { sampleOf } from "../random";
import type { Cursor } from "./editor-server";

export interface OpenFile {
  readonly file: string;
  readonly text: string;
  /** Just inside the body of a function. */
  readonly typingAt: Cursor;
  /** The names of classes and interfaces, parameters, `new` and `switch`: where people ask for refactorings. */
  readonly places: readonly Cursor[];
}

const ORDINARY_FILES = 3;
const PLACES_PER_FILE = 12;

/** The file that most others import, then a seeded sample of those with a class or interface and 200 lines or more. */
export function workloadOf(subject: Subject): OpenFile[] {
  const engine = engineFor(subject);
  const { imports } = engine.model();
  const openable = sourcesOf(engine).flatMap((file) => {
    const source = engine.workspace.syntaxOf(file);
    return source && source.getLineStarts().length >= 200 && /\b(class|interface) [A-Z]/.test(source.text)
      ? (openFileOf(source) ?? [])
      : [];
  });
  const [mostImported, ...others] = openable.toSorted(
    (a, b) => imports.importersOf(b.file).length - imports.importersOf(a.file).length,
  );
  if (!mostImported) throw new Error(`${subject.name} has no file that is large enough to type in`);
  return [mostImported, ...sampleOf(others, ORDINARY_FILES, 1)];
}

function openFileOf(source: ts.SourceFile): OpenFile | undefined {
  const cursorAt = (offset: number): Cursor => ({
    file: source.fileName,
    ...source.getLineAndCharacterOfPosition(offset),
  });
  const bodies = findAll(source, ts.isBlock).filter((block) => ts.isFunctionLike(block.parent));
  const body = bodies[Math.floor(bodies.length / 2)];
  const types = findAll(source, (node) => ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node)).flatMap(
    (it) => it.name ?? [],
  );
  const code = findAll(
    source,
    (node) => ts.isNewExpression(node) || ts.isSwitchStatement(node) || ts.isParameter(node),
  );
  const places = [...sampleOf(types, PLACES_PER_FILE / 3, 1), ...sampleOf(code, (PLACES_PER_FILE * 2) / 3, 1)];
  return (
    body && {
      file: source.fileName,
      text: source.text,
      typingAt: cursorAt(body.statements.pos),
      places: places.map((node) => cursorAt(node.getStart())),
    }
  );
}

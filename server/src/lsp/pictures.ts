// Pictures as whole pages for the client's webview.
import type { CancellationToken } from "vscode-languageserver";
import { dependenciesAmong, type Diagram, importsToDraw, isInside, relative, typeDiagramsAt } from "../engine";
import { GO_TO_CODE, type Picture, type ProjectSubject, type TypeSubject } from "./protocol";
import { onRequest, type Session } from "./session";
import { collectInSlices } from "./slices";

export function servePictures(session: Session): void {
  onRequest(session, "solidAssist/picture", async (subject, token) => {
    await session.indexing.ready(token);
    return subject.kind === "type" ? pictureOfType(subject, session) : pictureOfProject(subject, session, token);
  });
}

async function pictureOfType(subject: TypeSubject, session: Session): Promise<Picture | null> {
  const { documents, engine } = session;
  const file = documents.fileOf(subject.uri);
  if (file === undefined) return null;
  const diagrams = typeDiagramsAt(documents.placeOf(file, subject.range), engine.model(), subject.name);
  const [own] = diagrams;
  if (!own) return null;
  const again = { ...subject, ...documents.locationOf(own.place), name: own.name };
  return { title: own.name, subject: again, page: await pageOf(own.name, diagrams, subject.root, session) };
}

async function pictureOfProject(subject: ProjectSubject, session: Session, token: CancellationToken): Promise<Picture> {
  const { documents, engine, indexing } = session;
  const folder = subject.folder && documents.fileOf(subject.folder);
  const files = engine.workspace.files().filter((file) => folder === undefined || isInside(folder, file));
  const imports = await collectInSlices(files, (file) => importsToDraw(file, engine.model()), indexing, token);
  const title = "Dependencies";
  const diagrams = dependenciesAmong(files, imports, engine.workspace);
  return { title, subject, page: await pageOf(title, diagrams, subject.root, session) };
}

async function pageOf(
  title: string,
  diagrams: readonly Diagram[],
  rootUri: string | undefined,
  { documents }: Session,
): Promise<string> {
  const { draw, markup, page } = await import("../pictures");
  const root = rootUri && documents.fileOf(rootUri);
  const pictures = diagrams.map((diagram) =>
    draw(diagram, {
      nameOf: (file) => (root === undefined ? file : relative(root, file) || "."),
      lineOf: (place) => documents.locationOf(place).range.start.line + 1,
      to(place) {
        // VS Code decodes the query twice, which would turn the escapes in the file's URI into something else.
        const query = JSON.stringify([documents.locationOf(place)]).replaceAll("%", "\\u0025");
        return markup`href="command:${GO_TO_CODE}?${encodeURIComponent(query)}"`;
      },
    }),
  );
  return page(title, pictures);
}

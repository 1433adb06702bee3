// Pictures as whole pages for the client's webview.
import type { CancellationToken } from "vscode-languageserver";
import {
  dependenciesAmong,
  type Diagram,
  DIAGRAM_KINDS,
  type Finding,
  importsToDraw,
  isInside,
  relative,
  typeDiagramsAt,
} from "../engine";
import { linkToCommand } from "./links";
import { GO_TO_CODE, type Picture, type PictureSubject, type ProjectSubject, type TypeSubject } from "./protocol";
import { onRequest, type Session } from "./session";
import { collectInSlices } from "./slices";

export function servePictures(session: Session): void {
  onRequest(session, "solidAssist/picture", async (subject, token) => {
    await session.indexing.ready(token);
    return subject.kind === "type" ? pictureOfType(subject, session) : pictureOfProject(subject, session, token);
  });
}

/** The parameters of the request for a picture of the finding, if its rule has one. */
export function subjectOf(finding: Finding, { documents }: Session): PictureSubject | undefined {
  const kind = DIAGRAM_KINDS[finding.rule];
  if (!kind) return undefined;
  return kind === "dependencies" ? { kind: "project" } : { kind: "type", ...documents.locationOf(finding) };
}

async function pictureOfType(subject: TypeSubject, session: Session): Promise<Picture | null> {
  const { documents, engines } = session;
  const file = documents.fileOf(subject.uri);
  if (file === undefined) return null;
  const diagrams = typeDiagramsAt(documents.placeOf(file, subject.range), engines.of(file).model(), subject.name);
  const [own] = diagrams;
  if (!own) return null;
  const again = { ...subject, ...documents.locationOf(own.place), name: own.name };
  return { title: own.name, subject: again, page: await pageOf(own.name, diagrams, subject.root, session) };
}

async function pictureOfProject(subject: ProjectSubject, session: Session, token: CancellationToken): Promise<Picture> {
  const { documents, indexing } = session;
  const engine = session.engines.main;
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
  const { draw, KEEP_VIEW, markup, page } = await import("../pictures");
  const root = rootUri && documents.fileOf(rootUri);
  const pictures = diagrams.map((diagram) =>
    draw(diagram, {
      nameOf: (file) => (root === undefined ? file : relative(root, file) || "."),
      lineOf: (place) => documents.lineOf(place),
      to: (place) => markup`href="${linkToCommand(GO_TO_CODE, documents.locationOf(place))}"`,
    }),
  );
  return page(title, pictures, { script: KEEP_VIEW });
}

import type { FilePath } from "../../syntax/place";
import { Configs, type Settings } from "../config/configs";
import { Directories } from "../files/directories";
import type { Texts } from "../files/texts";
import { walk } from "../files/walk";
import { dirname } from "../paths";
import { AnalysedFiles } from "./analysed-files";
import { layoutOf, type Layout } from "./layout";
import { type Manifest, manifestFinder } from "./manifests";
import { Outputs } from "./outputs";
import { Tsconfigs } from "./projects";
import { Resolver } from "./resolver";
import { folderOf, pathInRoot, rootsOf } from "./roots";
import { siblingFinder } from "./siblings";

export interface DiscoveryOptions {
  readonly folders: readonly FilePath[];
  /** The tsconfig given with `--project`, or its folder. Only its files are reported on. */
  readonly project?: FilePath;
  readonly ruleIds: readonly string[];
  readonly settings?: Settings;
}

/** A package.json in a fixture or mock often has the name of a real package, and must not be taken for it. */
const FIXTURE_FOLDERS = /(?:^|\/)_*(?:fixtures|mocks)_*\//;

/** Walks the disk once, and finds the files, projects, packages and configs of the workspace. */
export function discover(options: DiscoveryOptions, texts: Texts): Layout {
  const { project, ruleIds, settings = {} } = options;
  const roots = rootsFor(options);
  const directories = new Directories(roots, texts.openFiles());
  const found = walk(roots, directories);
  const manifestAt = manifestFinder(texts, directories);
  const packagesIn = (folders: readonly FilePath[]): Manifest[] =>
    [...new Set(folders.flatMap((folder) => manifestAt(folder) ?? []))].filter(
      ({ directory }) => !FIXTURE_FOLDERS.test(pathInRoot(roots, `${directory}/package.json`)),
    );
  const packageFolders = found.manifests.toSorted().map(dirname);
  const disk = { texts, directories, siblingNamed: siblingFinder(packagesIn(packageFolders)) };
  const tsconfigs = new Tsconfigs(found.tsconfigs, project, disk);
  const projects = tsconfigs.all.map((tsconfig) => tsconfig.project);
  const outputs = new Outputs(projects, directories, manifestAt);
  const siblings = packagesIn([...packageFolders, ...projects.map(({ directory }) => directory)]).filter(
    ({ directory }) => !outputs.isInOutDir(directory),
  );
  const resolver = new Resolver({
    directories,
    outputs,
    manifestAt,
    optionsOf: (file) => tsconfigs.nearestTo(file)?.project.options,
    siblingNamed: siblingFinder(siblings),
  });
  const parts = { roots, texts, directories, found, tsconfigs, manifestAt, outputs, resolver };
  return layoutOf({
    ...parts,
    analysed: new AnalysedFiles(parts),
    configs: new Configs({ ...parts, ruleIds, settings }),
  });
}

function rootsFor({ folders, project }: DiscoveryOptions): readonly FilePath[] {
  return rootsOf(project === undefined ? folders : [...folders, folderOf(project)]);
}

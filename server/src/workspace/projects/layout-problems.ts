import type { FilePath } from "../../syntax/place";
import { statsOf } from "../files/directories";
import { dirname, isInNodeModules, isInside } from "../paths";
import type { Problem } from "../problem";
import type { Layout } from "./layout";

/** The problems in tsconfigs and configs. Those in test folders are skipped, as they are often broken on purpose. */
export function problemsIn(layout: Layout): readonly Problem[] {
  const problems = [
    ...layout.roots.flatMap(rootProblemsOf),
    ...tsconfigProblemsIn(layout),
    ...configProblemsIn(layout),
  ];
  return [...new Map(problems.map((problem) => [JSON.stringify(problem), problem])).values()];
}

function rootProblemsOf(root: FilePath): readonly Problem[] {
  const fatal = (message: string): Problem[] => [{ file: root, message, isFatal: true }];
  if (!statsOf(root)?.isDirectory()) return fatal("This folder does not exist.");
  return isInNodeModules(root) ? fatal("This folder is in node_modules, and dependencies are not analysed.") : [];
}

function tsconfigProblemsIn(layout: Layout): readonly Problem[] {
  const { all, chosen, missingReferences } = layout.tsconfigs;
  const isInUse = (file: FilePath): boolean =>
    !layout.isForTests(file) && !layout.configs.configIn(dirname(file)).isIgnored(file);
  const relevant = chosen.size > 0 ? [...chosen] : all.filter(({ file }) => isInUse(file));
  const rootConfigs = new Set(
    relevant
      .filter((tsconfig) => chosen.has(tsconfig) || layout.roots.includes(dirname(tsconfig.file)))
      .flatMap(({ file, references }) => [file, ...references]),
  );
  // A broken tsconfig somewhere in the tree, such as that of a template, must not stop the check of the rest.
  const problems = relevant.flatMap(({ file, problems }) =>
    problems.map((problem) => ({ ...problem, isFatal: problem.isFatal && rootConfigs.has(file) })),
  );
  return [...problems, ...missingReferences.filter(({ file }) => relevant.some((tsconfig) => tsconfig.file === file))];
}

function configProblemsIn(layout: Layout): readonly Problem[] {
  const { roots, analysed, configs } = layout;
  const folders = new Set([...roots, ...analysed.sorted.filter((file) => !layout.isForTests(file)).map(dirname)]);
  const files = new Set([...folders].flatMap((folder) => configs.configIn(folder).file ?? []));
  const isInRoots = (file: FilePath): boolean => roots.some((root) => isInside(root, file));
  return [
    ...roots.slice(0, 1).flatMap((root) => configs.problemsOfSettings(root)),
    ...[...files].flatMap((file) => configs.problemsOf(file, isInRoots(file) ? analysed.sorted : undefined)),
  ];
}

import { createHash } from "node:crypto";
import type { FilePath } from "../../syntax/place";
import { memoised } from "../memo";
import { dirname } from "../paths";
import type { Layout } from "../projects/layout";
import type { Config, Package, Project } from "../view";

/** Gives a function that hashes a file's text, role, project, package, config and resolved imports. */
export function fingerprinterOf(layout: Layout, settings: unknown): (file: FilePath) => string {
  const { texts, configs, resolver, roots } = layout;
  const ofProject = memoised(({ configFile, directory, options, compilerVersion }: Project) =>
    digestOf([configFile, directory, options, compilerVersion]),
  );
  const ofPackage = memoised((owner: Package | undefined) => digestOf([owner, [...(owner?.dependencies ?? [])]]));
  const ofConfig = memoised(({ file }: Config) => digestOf([file, file && texts.textOf(file), settings, roots]));
  const targetOf = (file: FilePath, specifier: string): string => {
    const target = resolver.resolve(file, specifier);
    return "file" in target ? target.file : target.kind === "package" ? target.name : "";
  };
  return (file) =>
    digestOf([
      texts.hashOf(file),
      layout.roleOf(file),
      ofProject(layout.projectOf(file)),
      ofPackage(layout.packageOf(file)),
      ofConfig(configs.configIn(dirname(file))),
      texts.specifiersOf(file).map((specifier) => targetOf(file, specifier)),
    ]);
}

function digestOf(parts: readonly unknown[]): string {
  return createHash("sha1").update(JSON.stringify(parts)).digest("base64url");
}

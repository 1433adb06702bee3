// Compares what the pictures say about the use of members with what the type checker finds.
import { writeFileSync } from "node:fs";
import { type Engine, type FilePath, type Place, relative } from "../../src/engine";
import { memberGridOf } from "../../src/engine/diagrams/member-grid";
import type { Declaration } from "../../src/facts/entities";
import type { Model } from "../../src/facts/model";
import { membersUsedBy } from "../../src/facts/queries/member-uses";
import { describePlace, engineFor, sourcesOf, type Subject } from "../open";
import { type Access, accessesIn, keyOf, memberLabel } from "./checker-uses";

const MOST_INVENTED = 0.02;

/** Statements such as "this client uses that member", each with the place that shows it. */
type Claims = Map<string, Place & { readonly text?: string }>;

interface Comparison {
  readonly what: string;
  readonly shown: Claims;
  readonly checked: Claims;
}

/** Prints the shares that the pictures miss and invent. Tells whether they invent next to nothing. */
export function reportPictures(subjects: readonly Subject[], options: { differences?: string }): boolean {
  console.log("| Project | What | The checker finds | Missed | Invented |\n| --- | --- | --- | --- | --- |");
  const differences: string[] = [];
  let isOnTarget = true;
  for (const subject of subjects) {
    const engine = engineFor(subject);
    for (const { what, shown, checked } of comparisonsIn(subject, engine)) {
      const missed = [...checked].filter(([claim]) => !shown.has(claim));
      const invented = [...shown].filter(([claim]) => !checked.has(claim));
      const shares = [percent(missed.length, checked.size), percent(invented.length, shown.size)];
      console.log(`| ${[subject.name, what, checked.size, ...shares].join(" | ")} |`);
      if (invented.length > shown.size * MOST_INVENTED) isOnTarget = false;
      for (const [verdict, claims] of Object.entries({ missed, invented })) {
        for (const [claim, at] of claims) {
          differences.push(
            [subject.name, what, verdict, describePlace(engine, subject, at), claim, at.text].join("\t"),
          );
        }
      }
    }
  }
  if (options.differences) writeFileSync(options.differences, differences.join("\n"));
  return isOnTarget;
}

function comparisonsIn({ folder }: Subject, engine: Engine): Comparison[] {
  const [files, model] = [sourcesOf(engine), engine.model()];
  const accesses = accessesIn(folder, files);
  const declared = (kind: Declaration["kind"]): Map<string, Declaration> =>
    new Map(
      files
        .flatMap((file) => model.declarationsIn(file))
        .filter((it) => it.kind === kind && it.name !== "")
        .map((it) => [keyOf(it.file, it.span.start), it]),
    );
  const label = ({ name, file, span }: Declaration): string => `${name}@${relative(folder, file)}:${span.start}`;
  return [
    ...compareClients(declared("interface"), accesses, new Set(files), model, label),
    compareMembers(declared("class"), accesses, model, label),
  ];
}

function compareClients(
  interfaces: ReadonlyMap<string, Declaration>,
  accesses: readonly Access[],
  files: ReadonlySet<FilePath>,
  model: Model,
  label: (declaration: Declaration) => string,
): Comparison[] {
  const [clients, uses] = [comparisonOf("Clients of interfaces"), comparisonOf("Members that they use")];
  const record = (side: "shown" | "checked", type: Declaration, at: Place, members: readonly string[]): void => {
    const owner = ownerAt(at, model);
    // The grid has the implementers in columns of their own, and no rows for members that a package declares.
    if (!files.has(at.file) || (owner && model.hierarchy.ancestorsOf(owner).includes(type))) return;
    const client = `${owner ? label(owner) : at.file} uses ${label(type)}`;
    for (const member of members.filter((name) => model.hierarchy.memberOf(type, name))) {
      clients[side].set(client, at);
      uses[side].set(`${client} .${member}`, at);
    }
  };
  for (const type of interfaces.values()) {
    for (const { place, members } of memberGridOf(type, model).clients) record("shown", type, place, members);
  }
  for (const access of accesses) {
    for (const type of access.interfaces.flatMap((key) => interfaces.get(key) ?? [])) {
      record("checked", type, { ...access, end: access.start }, [access.member]);
    }
  }
  return [clients, uses];
}

function compareMembers(
  classes: ReadonlyMap<string, Declaration>,
  accesses: readonly Access[],
  model: Model,
  label: (declaration: Declaration) => string,
): Comparison {
  const comparison = comparisonOf("Uses within classes");
  const record = (claims: Claims, owner: Declaration, user: string, used: string, at: Place): void => {
    if (user !== used) claims.set(`${label(owner)} ${user} uses ${used}`, at);
  };
  for (const owner of classes.values()) {
    for (const user of owner.members.filter(({ kind }) => kind !== "constructor")) {
      for (const used of membersUsedBy(user, model.types).filter(({ kind }) => kind !== "constructor")) {
        const [from, to] = [memberLabel(user.name, user.isStatic), memberLabel(used.name, used.isStatic)];
        record(comparison.shown, owner, from, to, { file: owner.file, ...user.span });
      }
    }
  }
  for (const { withinClass: use, ...access } of accesses) {
    const owner = use && classes.get(use.owner);
    if (owner) record(comparison.checked, owner, use.user, use.used, { ...access, end: access.start });
  }
  return comparison;
}

/** The innermost class, object or function around a place. Code at the top level has none. */
function ownerAt({ file, start }: Place, model: Model): Declaration | undefined {
  return model
    .declarationsIn(file)
    .filter(({ routines, extent }) => routines.length > 0 && extent.start <= start && start < extent.end)
    .sort((a, b) => b.extent.start - a.extent.start)[0];
}

function comparisonOf(what: string): Comparison {
  return { what, shown: new Map(), checked: new Map() };
}

function percent(part: number, whole: number): string {
  return `${((100 * part) / Math.max(whole, 1)).toFixed(1)}%`;
}

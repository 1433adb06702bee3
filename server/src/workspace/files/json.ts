import { parse } from "jsonc-parser";

export type JsonObject = Readonly<Record<string, unknown>>;

/** Reads what it can of a file that belongs to another tool, which is the one to complain about it. */
export function parseLeniently(text: string | undefined): JsonObject {
  return objectIn(text === undefined ? undefined : parse(text, [], { allowTrailingComma: true }));
}

export function objectIn(value: unknown): JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value) ? (value as JsonObject) : {};
}

export function stringsIn(value: unknown): readonly string[] {
  return [value].flat().filter((item) => typeof item === "string");
}

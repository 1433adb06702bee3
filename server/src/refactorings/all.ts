import type { Refactoring } from "./refactoring";

export const REFACTORINGS: readonly Refactoring[] = [];

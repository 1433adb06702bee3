import { extractInterface } from "./extract-interface";
import type { Refactoring } from "./refactoring";

export const REFACTORINGS: readonly Refactoring[] = [extractInterface];

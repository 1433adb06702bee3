import { extractClass } from "./extract-class";
import { extractInterface } from "./extract-interface";
import { injectDependency } from "./inject-dependency";
import type { Refactoring } from "./refactoring";

export const REFACTORINGS: readonly Refactoring[] = [extractClass, extractInterface, injectDependency];

import { alignParameter } from "./align-parameter";
import { extractClass } from "./extract-class";
import { extractHook } from "./extract-hook";
import { extractInterface } from "./extract-interface";
import { extractModule } from "./extract-module";
import { injectDependency } from "./inject-dependency";
import { inlineInterface } from "./inline-interface";
import { introduceSpecification } from "./introduce-specification";
import { makeExhaustive } from "./make-exhaustive";
import { narrowType } from "./narrow-type";
import { pushDownMember } from "./push-down-member";
import type { Refactoring } from "./refactoring";
import { replaceConditional } from "./replace-conditional";
import { replaceInheritance } from "./replace-inheritance";
import { splitInterface } from "./split-interface";

export const REFACTORINGS: readonly Refactoring[] = [
  alignParameter,
  extractClass,
  extractHook,
  extractInterface,
  extractModule,
  injectDependency,
  inlineInterface,
  introduceSpecification,
  makeExhaustive,
  narrowType,
  pushDownMember,
  replaceConditional,
  replaceInheritance,
  splitInterface,
];

import { brokenInvariant } from "./broken-invariant";
import { fatInterface } from "./fat-interface";
import { layerViolation } from "./layer-violation";
import { refusedMember } from "./refused-member";
import type { Rule } from "./rule";
import { strongerPrecondition } from "./stronger-precondition";
import { subtypeCheck } from "./subtype-check";
import { typeSwitch } from "./type-switch";
import { volatileNew } from "./volatile-new";
import { weakerPostcondition } from "./weaker-postcondition";

export const RULES: readonly Rule[] = [
  brokenInvariant,
  fatInterface,
  layerViolation,
  refusedMember,
  strongerPrecondition,
  subtypeCheck,
  typeSwitch,
  volatileNew,
  weakerPostcondition,
];

import { brokenInvariant } from "./broken-invariant";
import { concreteDependency } from "./concrete-dependency";
import { fatInterface } from "./fat-interface";
import { fatParameter } from "./fat-parameter";
import { filterPerCriterion } from "./filter-per-criterion";
import { hardwiredIo } from "./hardwired-io";
import { layerViolation } from "./layer-violation";
import { missingCase } from "./missing-case";
import { mixedResponsibilities } from "./mixed-responsibilities";
import { needlessAbstraction } from "./needless-abstraction";
import { refusedMember } from "./refused-member";
import type { Rule } from "./rule";
import { strongerPrecondition } from "./stronger-precondition";
import { subtypeCheck } from "./subtype-check";
import { typeSwitch } from "./type-switch";
import { volatileNew } from "./volatile-new";
import { weakerPostcondition } from "./weaker-postcondition";

export const RULES: readonly Rule[] = [
  brokenInvariant,
  concreteDependency,
  fatInterface,
  fatParameter,
  filterPerCriterion,
  hardwiredIo,
  layerViolation,
  missingCase,
  mixedResponsibilities,
  needlessAbstraction,
  refusedMember,
  strongerPrecondition,
  subtypeCheck,
  typeSwitch,
  volatileNew,
  weakerPostcondition,
];

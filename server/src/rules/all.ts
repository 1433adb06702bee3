import { fatInterface } from "./fat-interface";
import type { Rule } from "./rule";
import { typeSwitch } from "./type-switch";
import { volatileNew } from "./volatile-new";

export const RULES: readonly Rule[] = [fatInterface, typeSwitch, volatileNew];

import type { Compilation } from "../../../analysis/compilation";
import { constructionsOf } from "../../../analysis/flow/callers";
import { Refusal } from "../../../analysis/refusal";
import { fileOf } from "../../../edits/editor";
import { originOf } from "../../../edits/text/containers";
import { neighboursOf } from "../../../edits/text/conventions";
import { quoted } from "../../../edits/text/text";
import { constructorOf, propertyOf } from "../../../syntax/class-members";
import { ts } from "../../../syntax/compiler";
import { describeHost, quoteCode } from "../../../syntax/describe";
import { findAll } from "../../../syntax/tree";
import { decoratorNamed } from "../../../transforms/containers/decorators";
import {
  addProviders,
  isUsedOutsideProviders,
  moduleRegistering,
  stackedObjectText,
  onlyAsksFor,
  takesProviders,
} from "../../../transforms/containers/providers";
import { describe } from "../../../transforms/signatures/callee";
import { MAY_START_ANGULAR, TAKES_PROVIDERS } from "../../../vocabulary/containers";
import { needsField } from "../fields";
import type { InjectedParameter } from "../injection";
import { replaceUse } from "../replace-uses";
import type { Obstacle } from "../timing";
import { withDefaultIfBuiltByHand, injectAsParameters, readFromField } from "./members";
import { constantToken, type Token, tokenNames } from "./token";
import { exported, type ManagedClass, providerValueFor, type Wiring } from "./wiring";

/**
 * A component provides the token itself, so that each has its own instance. A service gets it from the providers that
 * list it, or from the application's. By default the token brings its own factory, which holds one instance for all.
 */
export function angularWiring(managed: ManagedClass): Wiring {
  const { injection, owner, callers, subclasses } = managed;
  const { editor, isOptional } = injection;
  const service = decoratorNamed(editor.code, owner, /^Service$/);
  const isInRoot = service
    ? !/autoProvided\W*false/.test(service.getText())
    : /["']root["']/.test(decoratorNamed(editor.code, owner, /^Injectable$/)?.getText() ?? "");
  const isSingle = isInRoot && subclasses.length === 0 && callers.values.every(onlyAsksFor);
  const place = placeOfProviders(managed, isInRoot);
  return {
    unregistered: "reason" in place ? place : undefined,
    shared:
      isOptional && !isSingle
        ? {
            reason: {
              problem: `Angular builds ${describe(owner)} many times, and would provide ${quoteCode(managed.use)} only once`,
              effect: "all those instances will share that one object and its state",
              advice: "Use the variant `factory` to keep them apart",
            },
            node: owner,
          }
        : undefined,
    holdsDefault: true,
    inject(dependencies) {
      const tokens = new Map(dependencies.map((dependency) => [dependency, injectionToken(managed, dependency)]));
      for (const module of isOptional || "reason" in place ? [] : place) {
        addProviders(
          editor,
          module,
          [...tokens].map(([dependency, token]) => [`provide: ${token(module)}`, providerValueFor(dependency, module)]),
        );
      }
      if (callsInject(managed)) return tokens.forEach((token, dependency) => injectByCall(managed, dependency, token));
      const decorators = new Map(
        [...tokens].map(([dependency, token]) => [dependency, `@${exported(managed, "Inject")}(${token(owner)})`]),
      );
      injectAsParameters(managed, dependencies, decorators, withDefaultIfBuiltByHand(managed));
    },
  };
}

function placeOfProviders(
  { injection: { editor }, owner, callers, subclasses }: ManagedClass,
  isInRoot: boolean,
): ReadonlySet<ts.ObjectLiteralExpression> | Obstacle<string> {
  const { code } = editor;
  const [subclass] = subclasses;
  if (subclass) return { reason: `its subclass ${describe(subclass)} has providers of its own`, node: subclass };
  const [metadata] = decoratorNamed(code, owner, TAKES_PROVIDERS)?.arguments ?? [];
  if (metadata && takesProviders(metadata)) return new Set([metadata]);
  const outside = callers.values.find(isUsedOutsideProviders);
  if (outside) {
    return { reason: `${describeHost(outside)} passes it to Angular outside a list of providers`, node: outside };
  }
  const listing = callers.values.flatMap((value) => moduleRegistering(value) ?? []);
  const node = owner.name ?? owner;
  if (!isInRoot) {
    return listing.length > 0 ? new Set(listing) : { reason: "no providers that list it were found", node };
  }
  const hasTestBed = code.workspace
    .files()
    .some((file) => code.workspace.roleOf(file) === "test" && code.workspace.textOf(file)?.includes("TestBed"));
  if (hasTestBed) {
    return { reason: "it is provided in the root, where each TestBed would lack the application's providers", node };
  }
  const [application, second] = applicationsIn(code);
  return application && !second
    ? new Set([...listing, application])
    : { reason: "no single list of the application's providers was found", node };
}

function applicationsIn(code: Compilation): ts.ObjectLiteralExpression[] {
  const isApplication = (object: ts.ObjectLiteralExpression): boolean => {
    const { parent } = object;
    if (ts.isVariableDeclaration(parent)) return parent.type?.getText() === "ApplicationConfig";
    return (
      ts.isCallExpression(parent) &&
      (parent.expression.getText() === "bootstrapApplication" || propertyOf(object, "bootstrap") !== undefined)
    );
  };
  return [...code.sources]
    .filter(({ text }) => MAY_START_ANGULAR.test(text))
    .flatMap((source) => findAll(source, ts.isObjectLiteralExpression))
    .filter((object) => isApplication(object) && takesProviders(object));
}

function injectionToken(managed: ManagedClass, dependency: InjectedParameter): Token {
  const { editor, isOptional } = managed.injection;
  return constantToken(managed, tokenNames(managed, dependency), (name, site) => {
    const style = editor.style(site);
    const factory = (): string => `factory: () => ${dependency.value({ site, needsTypes: true })}`;
    const options = isOptional
      ? `, ${stackedObjectText(style, [`providedIn: ${quoted("root", style.quote)}`, factory()])}`
      : "";
    const type = dependency.type ? `<${dependency.type(site)}>` : "";
    const open = `new ${exported(managed, "InjectionToken", site)}${type}(`;
    return `${open}${quoted(name, style.quote)}${options})`;
  });
}

/**
 * Whether the class asks with `inject()` and not with a constructor parameter: as it does already, or else as its
 * neighbours do. `inject()` throws when the class is built with `new`, which a caller that we do not see may do too.
 */
function callsInject({ injection: { editor }, owner, subclasses }: ManagedClass): boolean {
  const { code } = editor;
  const isInject = (call: ts.CallExpression): boolean => originOf(code, call)?.exportName === "inject";
  if (findAll(owner, ts.isCallExpression).some((call) => isInject(call) && !needsField(call, owner))) return true;
  const callers = [owner, ...subclasses].map((it) => constructionsOf(code, it));
  const byHand = callers.flatMap((it) => it.calls).find(ts.isNewExpression);
  const [unseen] = callers.flatMap((it) => it.unseen ?? []);
  // Angular's compiler allows a `@Service()` no constructor parameters, and `@Inject` needs the legacy decorators.
  const isService = decoratorNamed(code, owner, /^Service$/) !== undefined;
  const hasParameters = Boolean(constructorOf(owner)?.parameters.length);
  const { options } = code.workspace.projectOf(fileOf(owner));
  if (isService || (!options.experimentalDecorators && !hasParameters)) {
    const limit = `${describe(owner)} can only get the dependency from \`inject()\`, which throws where the class is built with \`new\``;
    if (byHand) throw new Refusal(`${limit}. Have Angular provide it there first`, byHand);
    if (unseen) {
      editor.risk(
        {
          problem: `${limit}, and not every use of it can be seen: ${unseen.reason}`,
          effect: "any code that builds it with `new` will throw",
          advice: "Check that only Angular builds it",
        },
        unseen.where,
      );
    }
    return true;
  }
  if (hasParameters || byHand || unseen) return false;
  return neighboursOf(code.workspace, fileOf(owner)).some((file) =>
    /= inject[(<]/.test(code.workspace.textOf(file) ?? ""),
  );
}

function injectByCall(managed: ManagedClass, dependency: InjectedParameter, token: Token): void {
  const {
    injection: { editor },
    owner,
  } = managed;
  const call = `${exported(managed, "inject")}(${token(owner)})`;
  const [use, second] = dependency.uses;
  const isInContext =
    !second &&
    !ts.findAncestor(use, (it) => (it === owner ? "quit" : ts.isFunctionLike(it) && !ts.isConstructorDeclaration(it)));
  if (dependency.kind === "instance" && isInContext) return replaceUse(editor, dependency, use, call);
  const spacing = owner.members[0] && ts.isPropertyDeclaration(owner.members[0]) ? "tight" : "blank-after";
  editor.insertAt(
    owner,
    0,
    `private readonly ${readFromField(managed, dependency)} = ${call}${editor.style(owner).semicolon}`,
    spacing,
  );
}

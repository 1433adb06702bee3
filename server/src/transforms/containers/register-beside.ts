// Makes a new class known to a container wherever the class that is going to ask for it is known, so that each
// instance of that class finds one, and shares none that has state.
import { descendantsOfClass } from "../../analysis/classes/class-reach";
import { type Compilation, isInTest } from "../../analysis/compilation";
import { type Callers, constructionsOf } from "../../analysis/flow/callers";
import { isPublished } from "../../analysis/hazards/published";
import { isImportOrExport, referencesTo } from "../../analysis/references";
import { Refusal } from "../../analysis/refusal";
import { nameOfClass } from "../../edits/declarations/names";
import type { Editor, Site } from "../../edits/editor";
import { nameOfPackageExport } from "../../edits/imports/imports";
import type { Container } from "../../edits/text/containers";
import { inBraces } from "../../edits/text/style";
import { quoted } from "../../edits/text/text";
import { memberNameOf, propertyOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { describeHost, quoteCode } from "../../syntax/describe";
import { decoratorsOf } from "../../syntax/tree";
import { MOCKS_CLASS, NAMES_TOKEN, TIED_TO_COMPONENT } from "../../vocabulary/containers";
import { bindingsAmong } from "./bindings";
import { decoratorNamed } from "./decorators";
import { hasSingletonsByDefault, type Injected } from "./injected";
import { addToProviders, moduleRegistering, onlyAsksFor, takesProviders } from "./providers";
import { whyScoped } from "./scopes";

export interface ProviderRequest {
  readonly editor: Editor;
  readonly container: Container;
  /** The class that is going to ask for the new one. */
  readonly owner: ts.ClassLikeDeclaration;
  /** What the new class asks for. */
  readonly needs: readonly Injected[];
  /** Two instances of the owner must not share one instance of the new class. */
  readonly hasState: boolean;
  /** The owner's constructor changes, which callers that we do not see would notice. */
  readonly changesConstructor: boolean;
  /** Where the new class is declared. */
  readonly site: Site;
  /** The new class as a site must write it. */
  nameAt(site: Site): string;
}

interface Registering extends ProviderRequest {
  readonly callers: Callers;
  /** The references that may hand the owner to its container. */
  readonly references: readonly ts.Node[];
}

const REGISTRARS: Readonly<Record<Container["kind"], (request: Registering) => string>> = {
  nest: registerInNest,
  angular: registerInAngular,
  inversify: registerInInversify,
  tsyringe: (request) => `${exported(request, "injectable")}()`,
};

/** Registers the new class, and returns its decorator without the `@`. */
export function registerBeside(request: ProviderRequest): string {
  const { editor, owner, container } = request;
  const [subclass] = descendantsOfClass(editor.code, owner);
  if (subclass) {
    throw cannotRegister(
      request,
      `its subclass \`${nameOfClass(subclass)}\` is registered and built separately`,
      subclass,
    );
  }
  const callers = constructionsOf(editor.code, owner);
  // A setting that names a folder of sources does not build a class that a module lists.
  const isListed = callers.values.some((it) => !isInTest(editor.code, it) && moduleRegistering(it));
  const isOnlyNamed = callers.unseen?.isLookedUp && isListed && !isPublished(editor.code, owner);
  if (callers.unseen && !isOnlyNamed && (request.changesConstructor || !isInRoot(request))) {
    throw cannotRegister(request, callers.unseen.reason, callers.unseen.where);
  }
  const references = callers.values.filter((it) => !onlyAsksFor(it) && !isMocked(editor.code, it));
  return REGISTRARS[container.kind]({ ...request, callers, references });
}

/** Nest builds one instance for each module. A transient provider gives each instance of the owner its own. */
function registerInNest(request: Registering): string {
  const { editor, owner, hasState, references, site } = request;
  const modules = listBeside(request, references);
  if (modules.length === 0) throw cannotRegister(request, "no module that lists it was found", owner.name ?? owner);
  const scoped = whyScoped(editor.code, owner);
  const isTransient = [...decoratorsOf(owner), ...references.map((it) => it.parent)].some(
    (it) => !ts.isArrayLiteralExpression(it) && /\bTRANSIENT\b/.test(it.getText()),
  );
  if (hasState && isTransient) {
    throw cannotRegister(request, "it is transient, and Nest may share a provider among its instances", owner);
  }
  const hasMany = scoped !== undefined || new Set(modules).size < modules.length || references.some(isScopedProvider);
  const options = hasState && hasMany ? [`scope: ${exported(request, "Scope")}.TRANSIENT`] : undefined;
  return `${exported(request, "Injectable")}(${options ? inBraces(editor.style(site), options) : ""})`;
}

function isScopedProvider({ parent }: ts.Node): boolean {
  return ts.isPropertyAssignment(parent) && propertyOf(parent.parent, "scope") !== undefined;
}

/** A component provides the new class itself, so that each has its own. A service gets it from its own injector. */
function registerInAngular(request: Registering): string {
  const { editor, owner, references, callers, site, needs } = request;
  const { code } = editor;
  const injectable = exported(request, "Injectable");
  const [metadata] = decoratorNamed(code, owner, /^(Component|Directive)$/)?.arguments ?? [];
  const byHand = request.changesConstructor ? undefined : callers.calls[0];
  if (byHand) {
    throw cannotRegister(
      request,
      `${describeHost(byHand)} builds it with \`new\`, where \`inject()\` may find no provider for the new class`,
      byHand,
    );
  }
  if (metadata) {
    const tied = [...needs.map((it) => it.request), propertyOf(metadata, "viewProviders")].find(
      (it) => it && TIED_TO_COMPONENT.test(it.getText()),
    );
    if (tied) {
      throw cannotRegister(
        request,
        `a service would not get the same object for ${quoteCode(tied)} as the component does`,
        tied,
      );
    }
    const replaced = references.find(
      ({ parent }) => ts.isCallExpression(parent) && /override\w+\([^]*\bset\b[^]*providers/.test(parent.getText()),
    );
    if (replaced) throw cannotRegister(request, "a test replaces its providers", replaced);
    if (!takesProviders(metadata)) throw cannotRegister(request, "its providers are not written as a list", metadata);
    addToProviders(editor, metadata, [request.nameAt(metadata)]);
    listBeside(
      request,
      references.filter((it) => providerEntryOf(code, it)),
    );
    return `${injectable}()`;
  }
  const modules = listBeside(request, references);
  if (request.hasState && new Set(modules).size < modules.length) {
    throw cannotRegister(request, "one injector builds it twice, and both would share the new object", owner);
  }
  const style = editor.style(site);
  if (isInRoot(request)) return `${injectable}(${inBraces(style, [`providedIn: ${quoted("root", style.quote)}`])})`;
  if (
    modules.length === 0 ||
    /\bprovidedIn\b/.test(
      decoratorsOf(owner)
        .map((it) => it.getText())
        .join(),
    )
  ) {
    throw cannotRegister(request, "no providers that list it were found", owner.name ?? owner);
  }
  return `${injectable}()`;
}

function isInRoot({ editor, owner }: ProviderRequest): boolean {
  return /providedIn\W+root/.test(decoratorNamed(editor.code, owner, /^Injectable$/)?.getText() ?? "");
}

/** A transient binding, so that each instance of the owner gets its own. */
function registerInInversify(request: Registering): string {
  const { editor, owner, references } = request;
  const { code } = editor;
  const bindings = bindingsAmong(references);
  const [first, second] = bindings.filter(({ statement }) => !isInTest(code, statement));
  const loose = references.find(
    (it) =>
      bindingsAmong([it]).length === 0 &&
      !/^\w*\.?bind\b[^]*\btoService$|(^|\.)(un|re)?bind$|isBound$/.test(calleeAround(it)),
  );
  const isAutomatic = [...code.sources].some(({ text }) => /\bauto(BindInjectable|bind): true/.test(text));
  if (second) throw cannotRegister(request, "it is bound in several places that may share a container", second.call);
  if (loose) {
    throw cannotRegister(request, `${describeHost(loose)} passes it to the container outside a binding`, loose);
  }
  if (!first && bindings.length === 0 && (!isAutomatic || hasSingletonsByDefault(code))) {
    throw cannotRegister(request, "no binding of it was found", owner.name ?? owner);
  }
  const scope = hasSingletonsByDefault(code) ? ".inTransientScope()" : "";
  for (const { statement, call } of bindings) {
    const binding = `${call.expression.getText()}(${request.nameAt(statement)}).toSelf()${scope}`;
    editor.insertBefore(statement, binding + editor.style(statement).semicolon);
  }
  return `${exported(request, "injectable")}()`;
}

function calleeAround({ parent }: ts.Node): string {
  return ts.isCallExpression(parent) ? parent.expression.getText() : "";
}

/** Adds the new class to each list of providers that serves the owner. Returns the list for each reference. */
function listBeside(request: Registering, references: readonly ts.Node[]): ts.Node[] {
  const { editor } = request;
  const lists: ts.Node[] = [];
  for (const reference of references) {
    const entry = providerEntryOf(editor.code, reference);
    const list = entry?.parent ?? moduleRegistering(reference);
    if (!list) {
      throw cannotRegister(
        request,
        `${describeHost(reference)} passes it to the container outside a list of providers`,
        reference,
      );
    }
    if (!lists.includes(list)) {
      if (entry) editor.insertAfter(entry, request.nameAt(entry));
      else if (ts.isObjectLiteralExpression(list)) addToProviders(editor, list, [request.nameAt(list)]);
    }
    lists.push(list);
  }
  return lists;
}

/** The item by which a reference stands in a list of providers, or in a constant that only such lists use. */
function providerEntryOf(code: Compilation, reference: ts.Node): ts.Node | undefined {
  const { parent } = reference;
  const entry = ts.isPropertyAssignment(parent) && memberNameOf(parent) === "useClass" ? parent.parent : reference;
  const holder = ts.isArrayLiteralExpression(entry.parent) ? entry.parent.parent : undefined;
  if (!holder || !ts.isVariableDeclaration(holder)) return holder && keyOf(holder) === "providers" ? entry : undefined;
  const keys = referencesTo(code, holder)
    .filter((it) => !isImportOrExport(it))
    .map(({ parent: user }) => keyOf(ts.isSpreadElement(user) ? user.parent.parent : user));
  return keys.includes("providers") && keys.every((it) => it === "providers" || NAMES_TOKEN.test(it))
    ? entry
    : undefined;
}

function keyOf(node: ts.Node): string {
  return ts.isObjectLiteralElement(node) ? memberNameOf(node) : "";
}

function isMocked(code: Compilation, reference: ts.Node): boolean {
  return isInTest(code, reference) && MOCKS_CLASS.test(calleeAround(reference));
}

function exported({ editor, container, site }: ProviderRequest, exportName: string): string {
  return nameOfPackageExport(editor, { specifier: container.packageName, exportName }, site, "value");
}

function cannotRegister(
  { owner }: ProviderRequest,
  reason: string,
  where: ConstructorParameters<typeof Refusal>[1],
): Refusal {
  return new Refusal(
    `The new class cannot be registered wherever \`${nameOfClass(owner)}\` is built: ${reason}. Create and register the new class by hand, and then move the members to it`,
    where,
  );
}

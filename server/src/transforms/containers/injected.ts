// What a container gives to a class, and whether two classes that ask for the same thing get the same object.
import { declarationOfType } from "../../analysis/classes/hierarchy";
import { type Compilation, isInTest, isOwn } from "../../analysis/compilation";
import { allOccurrencesOf } from "../../analysis/references";
import { type Container, originOf } from "../../edits/text/containers";
import { constructorOf, hasBase, isParameterProperty, isStatic, memberNameOf } from "../../syntax/class-members";
import { isRoutine, partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { decoratorsOf, isAssignment, isThis, pathOf } from "../../syntax/tree";
import { INJECTS_FIELD, SHARES_INSTANCE, TRANSIENT_IN_NEST, ASKING_CLASS } from "../../vocabulary/containers";

/** One thing that a class asks its container for. */
export interface Injected {
  /** The member that keeps it, if one does. */
  readonly member: string | undefined;
  /** The parameter or field that asks for it. */
  readonly request: ts.ParameterDeclaration | ts.PropertyDeclaration;
  /** The field and the statement of the constructor that store a plain parameter. */
  readonly storage: readonly (ts.PropertyDeclaration | ts.Statement)[];
}

export function injectedInto(code: Compilation, owner: ts.ClassLikeDeclaration): Injected[] {
  const fields = owner.members.filter(ts.isPropertyDeclaration).filter((it) => !isStatic(it));
  const constructor = constructorOf(owner);
  const parameters = (constructor?.parameters ?? []).map((request): Injected => {
    if (isParameterProperty(request)) return { member: memberNameOf(request), request, storage: [] };
    for (const statement of constructor?.body?.statements ?? []) {
      const member = fieldStoring(request, statement);
      const field = fields.find((it) => memberNameOf(it) === member && !it.initializer);
      if (field) return { member, request, storage: [field, statement] };
    }
    return { member: undefined, request, storage: [] };
  });
  const filled = fields.filter(
    (it) => isInjectCall(code, it.initializer) || decoratorsOf(it).some((one) => isInjectDecorator(code, one)),
  );
  return [...filled.map((request) => ({ member: memberNameOf(request), request, storage: [] })), ...parameters];
}

export function isInjectCall(code: Compilation, value: ts.Node | undefined): value is ts.CallExpression {
  return value !== undefined && ts.isCallExpression(value) && originOf(code, value)?.exportName === "inject";
}

function isInjectDecorator(code: Compilation, decorator: ts.Decorator): boolean {
  return INJECTS_FIELD.test(originOf(code, decorator)?.exportName ?? "");
}

function fieldStoring(parameter: ts.ParameterDeclaration, statement: ts.Statement): string | undefined {
  const write = ts.isExpressionStatement(statement) ? statement.expression : undefined;
  if (!write || !isAssignment(write) || write.right.getText() !== parameter.name.getText()) return undefined;
  return ts.isPropertyAccessExpression(write.left) && isThis(write.left.expression) ? write.left.name.text : undefined;
}

/** The project's own class of what is injected. */
export function classOf(code: Compilation, { request }: Injected): ts.ClassLikeDeclaration | undefined {
  const declaration = declarationOfType(code.checker.getTypeAtLocation(request).getNonNullableType());
  return declaration && ts.isClassLike(declaration) && isOwn(code, declaration) ? declaration : undefined;
}

/** Whether a second class that asks for it gets the same object, or one that cannot be told from it. */
export function isOneForAll(code: Compilation, container: Container, injected: Injected): boolean {
  if (container.kind === "angular") return true;
  const built = classOf(code, injected);
  const settings = [...(built ? decoratorsOf(built) : []), ...registrationsOf(code, injected)].map((it) =>
    it.getText(),
  );
  const isShared =
    container.kind === "nest"
      ? !TRANSIENT_IN_NEST.test(injected.request.getText()) && !settings.some((it) => /\bTRANSIENT\b/.test(it))
      : settings.some((it) => SHARES_INSTANCE.test(it)) ||
        (hasSingletonsByDefault(code) && !settings.some((it) => it.includes("inTransientScope")));
  return isShared || (built !== undefined && isStateless(built));
}

/** Whether it is, or is built from, the class that asks for it, as a logger that takes its context from there is. */
export function knowsWhoAsks(code: Compilation, injected: Injected): boolean {
  const makers = [injected.request, classOf(code, injected) ?? [], ...registrationsOf(code, injected)].flat();
  return makers.some((it) => ASKING_CLASS.test(it.getText()));
}

export function hasSingletonsByDefault({ sources }: Compilation): boolean {
  return [...sources].some(({ text }) => /defaultScope\W+(\w+\.)?Singleton/.test(text));
}

/** The providers, bindings and `register` calls for its token, outside tests. */
function registrationsOf(code: Compilation, { request }: Injected): ts.Node[] {
  const [named] = decoratorsOf(request).flatMap(({ expression }) =>
    ts.isCallExpression(expression) ? expression.arguments : [],
  );
  const token = named ?? (request.type && ts.isTypeReferenceNode(request.type) ? request.type.typeName : undefined);
  const name = token && (ts.isStringLiteralLike(token) ? token : ts.isExpression(token) && pathOf(token)?.at(-1));
  return (name ? allOccurrencesOf(code, name.text) : []).flatMap((occurrence): ts.Node[] => {
    const { parent } = ts.isPropertyAccessExpression(occurrence.parent) ? occurrence.parent : occurrence;
    if (isInTest(code, parent)) return [];
    if (ts.isPropertyAssignment(parent)) return memberNameOf(parent) === "provide" ? [parent.parent] : [];
    const isRegistered = ts.isCallExpression(parent) && /\b(bind|register\w*)$/.test(parent.expression.getText());
    return isRegistered ? [ts.findAncestor(parent, ts.isStatement) ?? parent] : [];
  });
}

function isStateless(built: ts.ClassLikeDeclaration): boolean {
  const hasFields = [...partsOf(built).values()].some((it) => !isRoutine(it));
  return !hasFields && !hasBase(built) && !constructorOf(built)?.body?.statements.length;
}

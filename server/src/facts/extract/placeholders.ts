import { ts } from "../../syntax/compiler";
import { outermost } from "../../syntax/transparent";
import { findAll, isAssignment } from "../../syntax/tree";

/** Whether a later spread or assignment replaces the member, so that its body is only a placeholder. */
export function isPlaceholder(member: ts.NamedDeclaration): boolean {
  const { parent } = member;
  const name = member.name?.getText();
  if (name === undefined || ts.isAccessor(member)) return false;
  if (ts.isClassLike(parent)) return isAssignedIn(parent, `this.${name}`);
  if (!ts.isObjectLiteralExpression(parent)) return false;
  if (parent.properties.some((it) => ts.isSpreadAssignment(it) && it.pos >= member.end)) return true;
  const holder = holderOf(outermost(parent).parent);
  return holder !== undefined && isAssignedIn(member.getSourceFile(), `${holder}.${name}`);
}

function holderOf(node: ts.Node): string | undefined {
  if (ts.isVariableDeclaration(node)) return node.name.getText();
  if (ts.isPropertyDeclaration(node)) return `this.${node.name.getText()}`;
  return isAssignment(node) ? node.left.getText() : undefined;
}

/** `this.run = this.run.bind(this)` keeps the code that was there. */
function isAssignedIn(scope: ts.Node, path: string): boolean {
  if (!scope.getText().includes(`${path} =`)) return false;
  const isPath = (node: ts.Node): node is ts.Node => ts.isPropertyAccessExpression(node) && node.getText() === path;
  return findAll(scope, isAssignment).some(({ left, right }) => isPath(left) && findAll(right, isPath).length === 0);
}

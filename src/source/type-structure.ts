// Reads the members of enums, unions of literals and object types.
import { isNullOrUndefined } from './metadata-types.js';
import type { Project } from './project.js';
import { hasModifier, isStatic, plainName, unwrap } from './syntax.js';
import type { TypeReader } from './type-reader.js';
import { ANY, type PublicField, type Structure, type Type } from './types.js';
import ts from './typescript.cjs';

const { PrivateKeyword, ProtectedKeyword, ReadonlyKeyword } = ts.SyntaxKind;

export function readStructure(project: Project, types: TypeReader, node: ts.Node): Structure {
  if (ts.isTypeAliasDeclaration(node) || ts.isParenthesizedTypeNode(node)) {
    return readStructure(project, types, node.type);
  }
  if (ts.isEnumDeclaration(node)) return { choices: enumMembers(node) };
  if (ts.isUnionTypeNode(node)) {
    const parts = node.types.filter((part) => !isNullOrUndefined(part));
    return { choices: literalsOf(parts), members: parts.map((part) => types.read(part)) };
  }
  if (ts.isLiteralTypeNode(node)) return { choices: literalsOf([node]) };
  const hasMembers =
    ts.isClassLike(node) || ts.isInterfaceDeclaration(node) || ts.isTypeLiteralNode(node);
  if (!hasMembers) return {};
  const declarations = [...node.members].flatMap((member): ts.Node[] =>
    ts.isConstructorDeclaration(member)
      ? member.parameters.filter((each) => ts.isParameterPropertyDeclaration(each, member))
      : [member],
  );
  const signature = declarations.find(ts.isIndexSignatureDeclaration);
  return {
    fields: declarations.flatMap((each) => publicField(project, types, each) ?? []),
    values: signature && types.read(signature.type),
  };
}

/** The type of a literal, or of `new`. */
export function typeOfValue(
  types: TypeReader,
  expression: ts.Expression | undefined,
): Type | undefined {
  const node = expression && unwrap(expression);
  if (!node) return undefined;
  if (ts.isNewExpression(node)) return types.readExpression(node);
  if (typeof literalOf(node) === 'number') return types.global('number');
  if (ts.isStringLiteralLike(node) || ts.isTemplateExpression(node)) return types.global('string');
  const isBoolean = [ts.SyntaxKind.TrueKeyword, ts.SyntaxKind.FalseKeyword].includes(node.kind);
  return isBoolean ? types.global('boolean') : undefined;
}

/** The same, but also of an enum's member, and of an array or object literal. */
export function typeOfInitializer(
  project: Project,
  types: TypeReader,
  expression: ts.Expression | undefined,
): Type | undefined {
  const node = expression && unwrap(expression);
  if (node && ts.isPropertyAccessExpression(node)) return types.enumNamed(node.expression);
  if (node && ts.isArrayLiteralExpression(node)) {
    return types.global('Array', [typeOfInitializer(project, types, node.elements[0]) ?? ANY]);
  }
  if (!node || !ts.isObjectLiteralExpression(node)) return typeOfValue(types, node);
  const fields = node.properties
    .filter(ts.isPropertyAssignment)
    .map(({ name, initializer }): PublicField => ({
      name: plainName(name) ?? '',
      type: typeOfInitializer(project, types, initializer),
      optional: false,
      isReadonly: false,
      location: project.locate(name),
    }));
  return { kind: 'unnamed', text: 'an object', structure: () => ({ fields }) };
}

function publicField(project: Project, types: TypeReader, node: ts.Node): PublicField | undefined {
  const isField =
    ts.isPropertyDeclaration(node) || ts.isPropertySignature(node) || ts.isParameter(node);
  if (!isField && !ts.isSetAccessorDeclaration(node)) return undefined;
  const name =
    ts.isIdentifier(node.name) || ts.isStringLiteral(node.name) ? plainName(node.name) : undefined;
  const isHidden = hasModifier(node, PrivateKeyword) || hasModifier(node, ProtectedKeyword);
  if (name === undefined || isHidden || isStatic(node)) return undefined;
  const written = isField ? node.type : node.parameters[0]?.type;
  const initializer = 'initializer' in node ? node.initializer : undefined;
  return {
    name,
    type: written ? types.read(written) : typeOfInitializer(project, types, initializer),
    optional:
      node.questionToken !== undefined || (written !== undefined && types.admitsAbsence(written)),
    isReadonly: hasModifier(node, ReadonlyKeyword),
    location: project.locate(node.name),
  };
}

function literalOf(node: ts.Node): string | number | undefined {
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isNumericLiteral(node)) return Number(node.text);
  const isNegated = ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken;
  return isNegated && ts.isNumericLiteral(node.operand) ? -Number(node.operand.text) : undefined;
}

/** Absent if a member is computed. */
function enumMembers({ members }: ts.EnumDeclaration): Structure['choices'] {
  const choices = new Map<string, string | number>();
  let next = 0;
  for (const { name, initializer } of members) {
    const value = initializer ? literalOf(initializer) : next;
    if (value === undefined) return undefined;
    choices.set(plainName(name) ?? '', value);
    next = Number(value) + 1;
  }
  return choices;
}

function literalsOf(parts: readonly ts.TypeNode[]): Structure['choices'] {
  const values = parts.map((part) =>
    ts.isLiteralTypeNode(part) ? literalOf(part.literal) : undefined,
  );
  const literals = values.filter((value) => value !== undefined);
  return literals.length === values.length
    ? new Map(literals.map((value) => [String(value), value]))
    : undefined;
}

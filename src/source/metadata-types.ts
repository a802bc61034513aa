// The types that `emitDecoratorMetadata` turns into references to values.
import { perNode } from './syntax.js';
import ts from './typescript.cjs';

export const isDecorated = (node: ts.Node): boolean =>
  ts.canHaveDecorators(node) && ts.getDecorators(node) !== undefined;

/** The type that decorator metadata describes: for a rest parameter, that of its elements. */
export function describedType(
  node: ts.ParameterDeclaration | ts.PropertyDeclaration,
): ts.TypeNode | undefined {
  const { type } = node;
  const isRest = ts.isParameter(node) && node.dotDotDotToken !== undefined;
  return isRest && type && ts.isArrayTypeNode(type) ? type.elementType : type;
}

/**
 * The one name that decorator metadata records for a type, if there is one. `unwrapsNullable` is the
 * compiler's setting of that name.
 */
export function metadataReference(
  type: ts.TypeNode | undefined,
  unwrapsNullable: boolean,
): ts.TypeReferenceNode | undefined {
  if (!type) return undefined;
  if (ts.isParenthesizedTypeNode(type)) return metadataReference(type.type, unwrapsNullable);
  if (!ts.isUnionTypeNode(type)) return ts.isTypeReferenceNode(type) ? type : undefined;
  const parts = type.types.filter((part) => !unwrapsNullable || !isNullOrUndefined(part));
  return parts.length === 1 ? metadataReference(parts[0], unwrapsNullable) : undefined;
}

export const isNullOrUndefined = (node: ts.TypeNode): boolean =>
  node.kind === ts.SyntaxKind.UndefinedKeyword ||
  (ts.isLiteralTypeNode(node) && node.literal.kind === ts.SyntaxKind.NullKeyword);

/** The types that metadata describes: those of decorated members, and of a decorated constructor. */
export const describedTypesOf = perNode((node: ts.ClassLikeDeclaration): ts.TypeNode[] =>
  node.members.flatMap((member) => {
    const { parameters = [], type } = member as Partial<ts.MethodDeclaration>;
    const isConstructor = ts.isConstructorDeclaration(member);
    const holder = isConstructor ? node : member;
    const isDescribed =
      (isDecorated(holder) || [...parameters].some(isDecorated)) &&
      !(isConstructor && !member.body);
    const types = isDescribed ? [...[...parameters].map(describedType), type] : [];
    return types.filter((each) => each !== undefined);
  }),
);

/** `Outer.Inner` is `[Outer, Inner]`. */
export function identifiersOf(name: ts.EntityName): [ts.Identifier, ...ts.Identifier[]] {
  return ts.isIdentifier(name) ? [name] : [...identifiersOf(name.left), name.right];
}

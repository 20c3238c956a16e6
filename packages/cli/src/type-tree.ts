import type { MemberDescription, TypeDescription } from '@soapchain/schema';
import { listed } from '@soapchain/schema/internal';

type Types = Record<string, TypeDescription>;

const typeAt = (types: Types, key = ''): TypeDescription | undefined =>
  Object.hasOwn(types, key) ? types[key] : undefined;

function summaryOf(key: string, types: Types): string {
  const type = typeAt(types, key);
  if (type === undefined) return key;
  if (type.itemType)
    return `${type.kind === 'simple' ? 'list' : 'array'} of ${summaryOf(type.itemType, { ...types, [key]: { ...type, itemType: undefined } })}`;
  if (type.kind === 'complex') return type.name === undefined ? 'object' : key;
  const { enumeration, ...facets } = type.facets ?? {};
  if (enumeration) return `one of ${listed(enumeration.map((value) => JSON.stringify(value)))}`;
  if (type.memberTypes) return type.memberTypes.map((member) => summaryOf(member, types)).join(' or ');
  return [type.builtin, ...Object.entries(facets).map(([name, value]) => `${name} ${value}`)].join(', ');
}

function notesOf(member: MemberDescription): string {
  const notes = [
    member.kind === 'attribute' && 'attribute',
    member.ordered ? 'in $items' : member.choice ? 'choice' : !member.required && 'optional',
    member.array && 'repeated',
    member.nillable && 'nillable',
    member.default !== undefined && `default ${member.default}`,
    member.fixed !== undefined && `always ${member.fixed}`,
  ].filter(Boolean);
  return notes.length > 0 ? `  (${notes.join(', ')})` : '';
}

/** The lines of a member's whole tree. A type is spelt out where it first occurs, which `shown` keeps track of. */
export function treeOf(member: MemberDescription, types: Types, shown: Set<unknown>, margin = '  '): string[] {
  const head = `${margin}${member.key}: ${member.flaw ?? summaryOf(member.type ?? '', types)}${notesOf(member)}`;
  const declared = typeAt(types, member.type);
  const type = declared?.kind === 'complex' && declared.itemType ? typeAt(types, declared.itemType) : declared;
  if (type?.kind !== 'complex') return [head];
  if (shown.has(type)) return [`${head}, as above`];
  shown.add(type);
  const inner = `${margin}  `;
  return [
    head,
    ...(type.derived ? [`${inner}$type: ${listed(type.derived, 30)}${type.abstract ? '' : '  (optional)'}`] : []),
    ...(type.members ?? []).flatMap((child) => treeOf(child, types, shown, inner)),
    ...(type.text ? [`${inner}$value: ${summaryOf(type.text, types)}`] : []),
    ...(type.open ? [`${inner}$any: any elements`] : []),
  ];
}

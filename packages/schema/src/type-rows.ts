import type { MemberDescription, TypeDescription } from './type-catalog.ts';
import { listed } from './values/problem.ts';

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
  return notes.join(', ');
}

export interface TypeRow {
  readonly depth: number;
  readonly key: string;
  readonly type: string;
  readonly notes?: string;
  readonly documentation?: string | undefined;
}

/** A member's whole tree, for people to read. A type is spelt out where it first occurs, which `shown` keeps track of. */
export function rowsOf(member: MemberDescription, types: Types, shown: Set<unknown>, depth = 0): TypeRow[] {
  const { key, documentation } = member;
  const head = {
    depth,
    key,
    type: member.type ? summaryOf(member.type, types) : 'not defined',
    notes: notesOf(member),
    documentation,
  };
  const declared = typeAt(types, member.type);
  const type = declared?.kind === 'complex' && declared.itemType ? typeAt(types, declared.itemType) : declared;
  if (type?.kind !== 'complex') return [head];
  if (shown.has(type)) return [{ ...head, type: `${head.type}, as above` }];
  shown.add(type);
  const row = (key: string, type: string, notes?: string) => [{ depth: depth + 1, key, type, notes }];
  return [
    head,
    ...(type.derived ? row('$type', listed(type.derived, 30), type.abstract ? '' : 'optional') : []),
    ...(type.members ?? []).flatMap((child) => rowsOf(child, types, shown, depth + 1)),
    ...(type.text ? row('$value', summaryOf(type.text, types)) : []),
    ...(type.open ? row('$any', 'any elements') : []),
  ];
}

// The value table at the level of types.
import type { ScalarCodec } from '../values/scalars.ts';
import type { XsEnum, XsModifier, XsObject, XsScalar } from './xs.ts';

type Numeric = 'byte' | 'short' | 'int' | 'unsignedByte' | 'unsignedShort' | 'unsignedInt' | 'float' | 'double';
type Large = 'long' | 'unsignedLong' | 'integer' | `${string}Integer`;
type Moment = 'dateTime' | 'date' | 'time' | `g${string}`;
type Binary = 'base64Binary' | 'hexBinary';

/** Whether a value is one that arrives (`'read'`) or one that may be sent (`'written'`). */
export type Use = 'read' | 'written';

type Usual<Name, U extends Use> = Name extends 'anyType'
  ? unknown
  : Name extends 'boolean'
    ? boolean
    : Name extends Numeric
      ? number
      : Name extends Large
        ? { read: bigint; written: bigint | number | string }[U]
        : Name extends 'decimal'
          ? { read: string; written: string | number | bigint }[U]
          : Name extends Moment
            ? { read: string; written: string | Date }[U]
            : Name extends Binary
              ? { read: Uint8Array; written: Uint8Array | AsyncIterable<Uint8Array> }[U]
              : string;

interface Mappings {
  string: string;
  number: number;
  bigint: bigint;
  Date: Date;
  stream: AsyncIterable<Uint8Array>;
}

type Scalar<Name, U extends Use, S, Unmapped> = Name extends keyof S
  ? S[Name] extends ScalarCodec<infer Custom>
    ? Custom
    : S[Name] extends keyof Mappings
      ? Mappings[S[Name]] | (U extends 'written' ? Unmapped : never)
      : Unmapped
  : Unmapped;

type IsOptional<T, U extends Use> =
  T extends XsModifier<'array', unknown>
    ? { read: false; written: true }[U]
    : T extends XsModifier<infer Kind, infer Of>
      ? Kind extends 'optional'
        ? Of extends XsModifier<'array', unknown>
          ? IsOptional<Of, U>
          : true
        : IsOptional<Of, U>
      : false;

type Flatten<T> = { [Key in keyof T]: T[Key] } & {};

type Content<Fields, U extends Use, S> = Flatten<
  {
    -readonly [Key in keyof Fields as IsOptional<Fields[Key], U> extends true ? never : Key]: Infer<Fields[Key], U, S>;
  } & {
    -readonly [Key in keyof Fields as IsOptional<Fields[Key], U> extends true ? Key : never]?: Infer<Fields[Key], U, S>;
  }
>;

/** The value of a type built with `xs`: as it arrives, or with `'written'` as it may be sent. `S` is the `scalars` option. */
export type Infer<T, U extends Use = 'read', S = Record<never, never>> =
  T extends XsScalar<infer Name>
    ? Scalar<Name, U, S, Usual<Name, U>>
    : T extends XsEnum<infer Value>
      ? Scalar<T['name'], U, S, Value>
      : T extends XsObject<infer Fields>
        ? Content<Fields, U, S>
        : T extends XsModifier<'array', infer Of>
          ? U extends 'read'
            ? Infer<Of, U, S>[]
            : (Iterable<Infer<Of, U, S>> & object) | AsyncIterable<Infer<Of, U, S>>
          : T extends XsModifier<infer Kind, infer Of>
            ? Infer<Of, U, S> | (Kind extends 'nillable' ? null : never)
            : Content<T, U, S>;

import { TreeCursor, type XmlCursor } from '@soapchain/xml/internal';
import { Validator } from '../validation/validator.ts';
import { type AnyElement, toAnyElement } from '../values/any-element.ts';
import type { Extra } from '../values/extras.ts';
import { reported } from '../values/problem.ts';
import { type Rules, SimpleCodec } from '../values/simple-codec.ts';
import type { Attachments } from '../wire/attachment-carrier.ts';
import { SwaRefCodec, withIncludes } from '../wire/attachments.ts';
import type { References } from '../wire/references.ts';
import type { ComplexType, ElementDeclaration, SimpleType } from '../xsd/model.ts';
import type { SchemaSet } from '../xsd/schema-set.ts';
import { cached } from './cached.ts';
import { ComplexReader } from './complex-reader.ts';
import type { Decoding } from './decoding.ts';
import { ElementReader } from './element-reader.ts';
import { usableElement } from './usable-element.ts';

/** What an element may refer to in the message around it. */
export interface Surroundings {
  /** In SOAP encoding, the values that have an id. */
  readonly references?: References | undefined;
  /** The same for a literal message. Few have any, so they are looked for only when an element refers to one. */
  literalReferences?(): References;
  readonly attachments?: Attachments | undefined;
  /** Whether the element is one of many that are decoded apart, so that an IDREF in it may lead to another. */
  readonly partial?: boolean;
}

const NOWHERE: Surroundings = {};

/** Reads values straight from a cursor. A reader is compiled for each type on first use, from closures and tables. */
export class Decoder implements Decoding {
  readonly schemas: SchemaSet;
  readonly rules: Rules;
  /** Whether messages use SOAP encoding. */
  readonly encoded: boolean;
  /** What the latest element had beside its value, until its parent, or the caller of `decode`, takes it. */
  extra: Extra | undefined;
  readonly simple = cached(
    (type: SimpleType): SimpleCodec =>
      type.swaRef ? new SwaRefCodec(type, this.rules, this) : new SimpleCodec(type, this.rules, this.simple),
  );
  readonly complex = cached((type: ComplexType): ComplexReader => new ComplexReader(type, this));
  readonly element = cached((element: ElementDeclaration): ElementReader => new ElementReader(element, this, false));
  readonly usable = cached((element: ElementDeclaration) => usableElement(element, this.rules));
  /** Those of the message that is being decoded. Decoding never waits, so one message cannot see another's. */
  #around = NOWHERE;

  constructor(schemas: SchemaSet, rules: Rules, encoded = false) {
    this.schemas = schemas;
    this.rules = rules;
    this.encoded = encoded;
  }

  get attachments(): Attachments | undefined {
    return this.#around.attachments;
  }

  literalReferences(): References | undefined {
    return this.#around.literalReferences?.();
  }

  takeExtra(): Extra {
    const { extra } = this;
    this.extra = undefined;
    return extra as Extra;
  }

  /** Reads an element that no declaration covers. */
  readAny(cursor: XmlCursor): AnyElement {
    return toAnyElement(withIncludes(cursor.readElement(), this.attachments));
  }

  /** Reads the element that the cursor is at, whatever its name, and leaves the cursor at its end. */
  decode(element: ElementDeclaration, source: XmlCursor, around = NOWHERE): unknown {
    this.#around = around;
    this.extra = undefined;
    const tree = this.rules.validate === 'full' ? source.readElement() : undefined;
    const cursor = tree ? TreeCursor.at(tree) : (source.toText?.() ?? source);
    try {
      const value = this.element(element).read(cursor, around.references);
      if (tree) new Validator(this.schemas, this.encoded, around.references).validate(element, tree, !around.partial);
      return value;
    } catch (thrown) {
      throw reported(element.name, thrown, cursor);
    } finally {
      this.#around = NOWHERE;
    }
  }
}

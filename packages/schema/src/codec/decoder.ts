import type { XmlCursor } from '@soapchain/xml/internal';
import { reported } from '../values/problem.ts';
import { type Rules, SimpleCodec } from '../values/simple-codec.ts';
import type { ComplexType, ElementDeclaration, SimpleType } from '../xsd/model.ts';
import type { SchemaSet } from '../xsd/schema-set.ts';
import type { Attachments } from './attachments.ts';
import { cached } from './cached.ts';
import { ComplexReader } from './complex-reader.ts';
import { ElementReader } from './element-reader.ts';
import type { References } from './references.ts';

/** Reads values straight from a cursor. A reader is compiled for each type on first use, from closures and tables. */
export class Decoder {
  readonly schemas: SchemaSet;
  readonly rules: Rules;
  /** Whether messages use SOAP encoding. */
  readonly encoded: boolean;
  /** Those of the message that is being decoded. Decoding never waits, so one message cannot see another's. */
  attachments: Attachments | undefined;
  readonly simple = cached((type: SimpleType) => new SimpleCodec(type, this.rules));
  readonly complex = cached((type: ComplexType) => new ComplexReader(type, this));
  readonly #root = cached((element: ElementDeclaration) => new ElementReader(element, this, false));

  constructor(schemas: SchemaSet, rules: Rules, encoded = false) {
    this.schemas = schemas;
    this.rules = rules;
    this.encoded = encoded;
  }

  /** Reads the element that the cursor is at, whatever its name, and leaves the cursor at its end. */
  decode(element: ElementDeclaration, cursor: XmlCursor, references?: References, attachments?: Attachments): unknown {
    this.attachments = attachments;
    try {
      return this.#root(element).read(cursor, references);
    } catch (thrown) {
      throw reported(element.name, thrown, cursor);
    } finally {
      this.attachments = undefined;
    }
  }
}

import { formatQName, intern, resolveQName, skipElement, trimSpace, type XmlCursor } from '@soapchain/xml/internal';
import type { PrefixReader } from '../values/builtin-codecs.ts';
import { inferredType } from '../values/inferred-type.ts';
import { isNil } from '../values/plain.ts';
import { mismatch, Problem } from '../values/problem.ts';
import type { Fields } from '../values/records.ts';
import { shapeOf } from '../values/shape.ts';
import type { SimpleCodec } from '../values/simple-codec.ts';
import { ANY_TYPE, ENCODED_ARRAY } from '../xsd/builtins.ts';
import type { ElementDeclaration, TypeDefinition } from '../xsd/model.ts';
import { readBinary } from './attachments.ts';
import { isInstanceNamespace } from './attribute-reader.ts';
import type { ComplexReader } from './complex-reader.ts';
import type { Decoder } from './decoder.ts';
import { declaresArray, readArray, readStruct } from './encoded-reader.ts';
import { idIn, type References } from './references.ts';

/** A complex type that an element has had, with what the prefix in its `xsi:type` meant. */
interface Form {
  readonly reader: ComplexReader;
  readonly label: string | undefined;
  readonly prefix: string;
  readonly namespace: string;
}

const MOST_FORMS = 256;

/** Reads one element declaration: nil, `xsi:type`, defaults and references, then the content by its type. */
export class ElementReader {
  readonly #element: ElementDeclaration;
  readonly #decoder: Decoder;
  readonly #optional: boolean;
  // One of the first two is set where an element without attributes needs no further decision.
  #simple: SimpleCodec | undefined;
  #declaredForm: Form | undefined;
  /** By the text of `xsi:type`. */
  #derivedForms: Map<string, Form> | undefined;
  #type: TypeDefinition | undefined;
  #fixed: string | undefined;
  #default: string | undefined;

  /** @param optional whether the element may be left out of its parent's value, which `read` asks for with undefined */
  constructor(element: ElementDeclaration, decoder: Decoder, optional: boolean) {
    this.#element = element;
    this.#decoder = decoder;
    this.#optional = optional;
  }

  read(cursor: XmlCursor, references: References | undefined): unknown {
    if (cursor.attributes.length === 0) {
      if (this.#simple !== undefined) return this.readText(this.#simple, cursor);
      if (this.#declaredForm !== undefined) return this.#declaredForm.reader.read(cursor, references, this, undefined);
    }
    const declared = this.#type ?? this.#compile();
    const usual = references === undefined ? this.#usualForm(cursor) : undefined;
    if (usual !== undefined) return usual.reader.read(cursor, references, this, usual.label);
    const id = references && cursor.attributes.map(idIn).find((found) => found !== undefined);
    if (id === undefined) return this.#readInPlace(declared, cursor, references);
    skipElement(cursor);
    return references?.follow(id, declared, (target) => this.#readInPlace(declared, target, references));
  }

  get isCompiled(): boolean {
    return this.#type !== undefined;
  }

  /** Whether, when it has no attributes, its text alone gives its value. */
  get isLeaf(): boolean {
    return this.#simple !== undefined && !this.#simple.qualified && !this.#simple.attachable;
  }

  fromLeaf(text: string, cursor: XmlCursor): unknown {
    return this.#fromText(this.#simple as SimpleCodec, text, cursor);
  }

  /** Reads the rest of the element as text. */
  readText(codec: SimpleCodec, cursor: XmlCursor): unknown {
    // A QName may use a prefix that its own element declares, which the cursor forgets at the end tag.
    const element = codec.qualified ? cursor.readElement() : undefined;
    const child = element?.element();
    const binary = codec.attachable ? readBinary(codec, cursor, this.#decoder.attachments) : undefined;
    if (binary !== undefined && 'value' in binary) return binary.value;
    const text =
      binary !== undefined ? binary.text : element === undefined ? cursor.readText() : child ? undefined : element.text;
    if (text === undefined) throw new Problem(`expected text, got the element ${(child ?? cursor).localName}`);
    return this.#fromText(codec, text, element ?? cursor);
  }

  #fromText(codec: SimpleCodec, given: string, prefixes: PrefixReader): unknown {
    let text = given;
    if (text === '' || (!codec.emptiable && text.charCodeAt(0) <= 32 && trimSpace(text) === '')) {
      if (this.#default !== undefined) return codec.fromLiteral(this.#default);
      if (this.#decoder.rules.lenient && !codec.emptiable) {
        if (this.#optional) return undefined;
        if (this.#element.nillable) return null;
      }
      text = '';
    }
    const value = codec.decode(text, prefixes);
    if (this.#fixed !== undefined && !this.#decoder.rules.lenient) codec.checkFixed(this.#fixed, value, text);
    return value;
  }

  #compile(): TypeDefinition {
    const { type, fixed } = this.#element;
    this.#fixed = fixed;
    this.#default = fixed ?? this.#element.default;
    if (type.kind === 'simple') this.#simple = this.#decoder.simple(type);
    else if (type !== ANY_TYPE && !type.abstract && !type.arrayItem && !shapeOf(type).bare) {
      this.#declaredForm = { reader: this.#decoder.complex(type), label: undefined, prefix: '', namespace: '' };
    }
    this.#type = type;
    return type;
  }

  /** How to read an element that is not nil, and has the declared type or one that it has had before. */
  #usualForm(cursor: XmlCursor): Form | undefined {
    let form = this.#declaredForm;
    for (const { namespace, localName, value } of cursor.attributes) {
      if (namespace === '' || !isInstanceNamespace(namespace)) continue;
      form = localName === 'type' ? this.#derivedForms?.get(value) : undefined;
      if (form === undefined || cursor.resolve(form.prefix) !== form.namespace) return undefined;
    }
    return form;
  }

  #remember(given: string, type: TypeDefinition, label: string | undefined): void {
    if (type.kind === 'simple' || type === ANY_TYPE || type.abstract || type.arrayItem || shapeOf(type).bare) return;
    this.#derivedForms ??= new Map();
    if (this.#derivedForms.size >= MOST_FORMS || given.length > 200) return;
    const prefix = intern(trimSpace(given.slice(0, Math.max(0, given.indexOf(':')))));
    this.#derivedForms.set(intern(given), {
      reader: this.#decoder.complex(type),
      label,
      prefix,
      namespace: intern(type.namespace),
    });
  }

  #readInPlace(declared: TypeDefinition, cursor: XmlCursor, references: References | undefined): unknown {
    const { schemas, rules, encoded } = this.#decoder;
    let nil = false;
    let type = declared;
    let label: string | undefined;
    for (const { namespace, localName, value } of cursor.attributes) {
      if (!isInstanceNamespace(namespace)) continue;
      if (localName === 'nil' || localName === 'null') nil = isNil(value);
      if (localName !== 'type') continue;
      const name = resolveQName(value, cursor);
      const named = name ? schemas.type(name) : this.#guessType(value, declared);
      if (named && schemas.substitutable(named, declared)) {
        type = named;
        label = named === declared ? undefined : schemas.label(named);
        if (name && declared.kind === 'complex') this.#remember(value, named, label);
      } else if (encoded || (declared.kind === 'simple' && named?.kind === 'simple')) {
        // Toolkits without a WSDL guess at types, such as xsd:int for a long; the contract knows better.
      } else if (rules.lenient) label = name ? formatQName(name.namespace, name.name) : value;
      else throw mismatch(`an xsi:type derived from ${declared.name ?? 'the declared type'}`, value);
    }
    if (nil) return this.#readNil(type, cursor);
    if (declared.kind === 'simple') return this.readText(this.#decoder.simple(declared), cursor);
    if (type === ANY_TYPE && encoded && declaresArray(cursor)) type = ENCODED_ARRAY;
    if (type.kind === 'complex' && type.arrayItem) return readArray(type.arrayItem, this.#decoder, cursor, references);
    if (type === ANY_TYPE) return this.#readUntyped(cursor, references, label);
    if (type.kind === 'complex' && type.abstract && !rules.lenient) {
      throw new Problem(`expected an xsi:type, since ${type.name} is abstract`);
    }
    if (type.kind === 'complex' && !shapeOf(type).bare) {
      return this.#decoder.complex(type).read(cursor, references, this, label);
    }
    const text = type.kind === 'simple' ? type : type.simpleContent;
    const value = text && this.readText(this.#decoder.simple(text), cursor);
    if (label === undefined || value === undefined || inferredType(value, false) === type) return value;
    return { $type: label, $value: value };
  }

  /** For an `xsi:type` whose prefix is not declared, a client goes by the local name. */
  #guessType(value: string, declared: TypeDefinition): TypeDefinition | undefined {
    if (!this.#decoder.rules.lenient) return undefined;
    const candidates = this.#decoder.schemas.labelled(value.slice(value.indexOf(':') + 1), declared);
    return candidates.length === 1 ? candidates[0] : undefined;
  }

  #readNil(type: TypeDefinition, cursor: XmlCursor): unknown {
    const { rules, encoded, schemas } = this.#decoder;
    const nillable = this.#element.nillable || encoded;
    if (!nillable && !rules.lenient && (!this.#optional || rules.validate === 'full')) {
      throw new Problem('expected a value, got xsi:nil on an element that is not nillable');
    }
    const attributes = type.kind === 'complex' ? this.#decoder.complex(type).attributes.ofNil(cursor) : undefined;
    skipElement(cursor);
    if (attributes === undefined) return nillable || !this.#optional ? null : undefined;
    return { ...(type === this.#type ? {} : { $type: schemas.label(type) }), ...attributes, $value: null };
  }

  #readUntyped(cursor: XmlCursor, references: References | undefined, label: string | undefined): unknown {
    if (references) return readStruct(this.#decoder, cursor, references);
    const value: Fields = this.#decoder.complex(ANY_TYPE).read(cursor, references, this, label);
    const content = (value.$any ?? []) as unknown[];
    const onlyText = Object.keys(value).every((key) => key === '$any') && content.every((it) => typeof it === 'string');
    return onlyText ? content.join('') || (this.#default ?? '') : value;
  }
}

import { intern, trimSpace, type XmlCursor } from '@soapchain/xml/internal';
import { FEW_CHILDREN, MOST_CHILDREN, REVISIONS, unlessFlawed } from '../compiled/code.ts';
import { type CompiledReader, compileContentReader, ReadShortcut, type TypePlan } from '../compiled/read.ts';
import { keepExtra, keepItemExtra } from '../values/extras.ts';
import { applicableLeaves, checkCount, type Has } from '../values/presence.ts';
import { mismatch, Problem, within } from '../values/problem.ts';
import { type Fields, getField, setField } from '../values/records.ts';
import { type Leaf, type Shape, shapeOf } from '../values/shape.ts';
import type { SimpleCodec } from '../values/simple-codec.ts';
import type { References } from '../wire/references.ts';
import { allows, type ComplexType } from '../xsd/model.ts';
import { AttributeReader, wrongNamespace } from './attribute-reader.ts';
import type { Decoding, ReadsContent, ReadsElement } from './decoding.ts';
import { ElementReader } from './element-reader.ts';
import { type Child, type LeafReader, leafReadersFor } from './leaf-reader.ts';

function listAt(value: Fields, key: string): unknown[] {
  const known = value[key];
  if (Array.isArray(known)) return known;
  const list: unknown[] = [];
  setField(value, key, list);
  return list;
}

/** Reads the content of one complex type into an object. */
export class ComplexReader implements ReadsContent {
  readonly attributes: AttributeReader;
  readonly #compile: CompiledReader['read'] = (...given) => {
    this.compiled.read = compileContentReader(unlessFlawed(() => this.#plan()));
    return this.compiled.read(...given);
  };
  readonly compiled: CompiledReader = { read: this.#compile };
  readonly #type: ComplexType;
  readonly #shape: Shape;
  readonly #decoder: Decoding;
  readonly #children: Child[];
  readonly #byName = new Map<string, Child[]>();
  readonly #lists: string[];
  /** How many required children there are, where counting them is all the checking that is needed; else -1. */
  readonly #requiredCount: number;
  /** Then, the repeated children whose count is bounded. */
  readonly #bounded: readonly Leaf[];
  #leafReaders: readonly (LeafReader | undefined)[] = [];
  #text: SimpleCodec | undefined;
  #reads = 0;
  #revision = 0;

  constructor(type: ComplexType, decoder: Decoding) {
    const shape = shapeOf(type);
    this.attributes = new AttributeReader(type, decoder);
    this.#type = type;
    this.#shape = shape;
    this.#decoder = decoder;
    this.#children = shape.fields.map(({ key, element, array, ordered, required }, index) => {
      const reader = new ElementReader(element, decoder, !required);
      const [name, namespace] = [intern(element.name), intern(element.namespace)];
      const isUsual = !ordered && !decoder.encoded && shape.text === undefined;
      const shortcut = isUsual ? new ReadShortcut(() => reader.plan()) : undefined;
      return { index, name, namespace, key, array, ordered, required: required && !array, reader, shortcut };
    });
    for (const child of this.#children) this.#byName.set(child.name, [...(this.#byName.get(child.name) ?? []), child]);
    this.#lists = [...shape.fields.filter((it) => it.array).map((it) => it.key), ...(shape.hasItems ? ['$items'] : [])];
    const countable = shape.flat?.every(({ kind, min }) => min === 0 || kind === 'field');
    this.#bounded = (shape.flat ?? []).filter(
      (leaf) => leaf.kind === 'field' && leaf.field.array && (leaf.min > 0 || leaf.max < Infinity),
    );
    this.#requiredCount = countable ? this.#children.filter((child) => child.required).length : -1;
  }

  read(
    cursor: XmlCursor,
    references: References | undefined,
    element: ReadsElement,
    label: string | undefined,
  ): Fields {
    const value: Fields = {};
    references?.enter(value);
    if (label !== undefined) value.$type = label;
    if (cursor.attributes.length > 0 || this.attributes.expectsAny) this.attributes.read(cursor, value);
    const { simpleContent } = this.#type;
    if (simpleContent === undefined) this.#readChildren(cursor, references, value);
    else {
      this.#text ??= this.#decoder.simple(simpleContent);
      value.$value = element.readText(this.#text, cursor) ?? null;
    }
    references?.leave();
    return value;
  }

  #readChildren(cursor: XmlCursor, references: References | undefined, value: Fields): void {
    const children = this.#children;
    const decoder = this.#decoder;
    const { lenient } = decoder.rules;
    const mixed = this.#shape.text !== undefined;
    // Elements nearly always come in schema order, so the one after the latest is tried before any lookup.
    let expected = 0;
    let furthest = -1;
    let required = 0;
    if (!mixed && this.#revision < REVISIONS.length && ++this.#reads > REVISIONS[this.#revision]) {
      this.#revision++;
      this.#leafReaders = leafReadersFor(children);
      if (children.length > FEW_CHILDREN) this.compiled.read = this.#compile;
    }
    const leafReaders = this.#leafReaders;
    for (;;) {
      const leaves = expected < leafReaders.length && expected > furthest ? leafReaders[expected] : undefined;
      if (leaves?.read(cursor, value)) {
        required += leaves.required;
        furthest = leaves.last;
        expected = furthest + 1;
        continue;
      }
      const next = expected < children.length && references === undefined ? children[expected] : undefined;
      if (next?.shortcut !== undefined && (next.array || expected > furthest)) {
        let read = next.shortcut.read(cursor);
        if (read !== undefined && !next.array) {
          setField(value, next.key, read);
          if (next.required) required++;
          furthest = expected++;
          continue;
        }
        if (read !== undefined)
          for (const list = listAt(value, next.key); read !== undefined; read = next.shortcut.read(cursor))
            list.push(read);
      }
      const event = mixed ? cursor.next() : cursor.nextContent();
      if (event === 'end') break;
      if (event !== 'start') {
        if (event === 'text') this.#keepText(cursor.text, value);
        continue;
      }
      let child = expected < children.length ? children[expected] : undefined;
      if (child === undefined || child.name !== cursor.localName || child.namespace !== cursor.namespace) {
        child = this.#find(cursor);
      }
      if (child === undefined) this.#keepElement(cursor, value);
      else if (child.array || child.ordered) {
        this.#readItem(child, cursor, references, value);
        expected = child.index;
      } else if (child.index <= furthest && Object.hasOwn(value, child.key)) {
        if (!lenient && !this.#wildcardFor(cursor.namespace))
          throw within(child.key, new Problem('expected once, got twice'));
        this.#keepElement(cursor, value);
      } else {
        let read: unknown;
        try {
          read = child.reader.read(cursor, references);
        } catch (problem) {
          throw within(child.key, problem);
        }
        if (read !== undefined) setField(value, child.key, read);
        if (decoder.extra !== undefined) keepExtra(value, child.key, decoder.takeExtra());
        if (child.required) required++;
        if (child.index > furthest) furthest = child.index;
        expected = child.index + 1;
      }
    }
    for (const key of this.#lists) listAt(value, key);
    if (mixed) this.#settleText(value);
    if (!lenient) this.#check(value, required);
  }

  #check(value: Fields, required: number): void {
    if (required !== this.#requiredCount) this.#checkPresence(value);
    else for (const leaf of this.#bounded) checkCount(leaf, (value[leaf.key] as unknown[]).length);
  }

  /** Undefined for a type that compiled code cannot read. */
  #plan(): TypePlan | undefined {
    const all = this.#children;
    const { simpleContent } = this.#type;
    const text = simpleContent && this.#decoder.simple(simpleContent);
    const isAmbiguous = this.#byName.size < all.length || all.some(({ key }) => key in Object.prototype);
    if (text ? !text.standsAlone : isAmbiguous || this.#shape.text !== undefined) return undefined;
    const children = all
      .filter(({ ordered, reader }) => !ordered && (all.length <= FEW_CHILDREN || reader.isCompiled))
      .slice(0, MOST_CHILDREN)
      .flatMap(({ reader, key, array, required }) => {
        const element = reader.plan();
        return element ? { element, key, array, required } : [];
      });
    return {
      ...this.attributes.plan(),
      text,
      children,
      lists: this.#lists,
      requiredCount: this.#bounded.length === 0 ? this.#requiredCount : -1,
      check: (value, required) => this.#decoder.rules.lenient || this.#check(value, required),
    };
  }

  #readItem(child: Child, cursor: XmlCursor, references: References | undefined, value: Fields): void {
    const key = child.ordered ? '$items' : child.key;
    const list = listAt(value, key);
    try {
      const read = child.reader.read(cursor, references) ?? null;
      if (this.#decoder.extra !== undefined) keepItemExtra(value, key, list.length, this.#decoder.takeExtra(), read);
      list.push(child.ordered ? { [child.key]: read } : read);
    } catch (problem) {
      throw within(key, within(list.length, child.ordered ? within(child.key, problem) : problem));
    }
  }

  #find({ namespace, localName }: XmlCursor): Child | undefined {
    const namesakes = this.#byName.get(localName);
    if (namesakes === undefined) return undefined;
    const exact = namesakes.find((child) => child.namespace === namespace);
    if (exact !== undefined || this.#wildcardFor(namespace)) return exact;
    const { rules, encoded } = this.#decoder;
    if (encoded || rules.lenient) return namesakes[0];
    throw within(namesakes[0].key, wrongNamespace(namesakes[0].namespace, namespace));
  }

  #wildcardFor(namespace: string): Shape['wildcards'][number] | undefined {
    return this.#shape.wildcards.find(({ wildcard }) => allows(wildcard, namespace));
  }

  #keepElement(cursor: XmlCursor, value: Fields): void {
    const wildcard = this.#wildcardFor(cursor.namespace);
    const element = this.#decoder.readAny(cursor);
    if (wildcard?.ordered) listAt(value, '$items').push({ $any: element });
    else listAt(value, '$any').push(element);
  }

  #keepText(text: string, value: Fields): void {
    const place = this.#shape.text;
    if (place === undefined && !this.#decoder.rules.lenient) throw mismatch('only elements', trimSpace(text));
    if (place === '$value') value.$value = `${value.$value ?? ''}${text}`;
    else {
      const list = listAt(value, place ?? '$any');
      if (typeof list.at(-1) === 'string') list[list.length - 1] += text;
      else list.push(text);
    }
  }

  #settleText(value: Fields): void {
    if (this.#shape.text === '$value') value.$value ??= '';
    if (this.#shape.text !== '$any' || value.$any === undefined) return;
    // Between foreign elements, white space alone is indentation.
    const content = value.$any as unknown[];
    const solid = content.filter((entry) => typeof entry !== 'string' || trimSpace(entry) !== '');
    if (solid.length > 0 && solid.every((entry) => typeof entry !== 'string')) value.$any = solid;
  }

  #checkPresence(value: Fields): void {
    const has: Has = (key, wildcard) => {
      const entry = getField(value, key);
      if (wildcard && Array.isArray(entry))
        return entry.some((it) => typeof it !== 'string' && allows(wildcard, it.namespace));
      return key === '$any' || this.#lists.includes(key) ? Boolean((entry as unknown[])?.length) : entry !== undefined;
    };
    for (const leaf of applicableLeaves(this.#shape.plan, has)) {
      if (leaf.kind === 'field' && leaf.field.array) checkCount(leaf, listAt(value, leaf.key).length);
    }
  }
}

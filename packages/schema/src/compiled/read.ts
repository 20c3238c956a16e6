// Compiles the reading of a complex type. In the source, `r` is the RawText, `at` the place in its units, and `v` the value
// so far. Returning undefined gives up. No test passes the zero that ends the units, so none needs to know their length.
import { RAW_UNITS, RawText, trimSpace, type XmlCursor, XSI_NAMESPACE } from '@soapchain/xml/internal';
import type { Fields } from '../values/records.ts';
import type { SimpleCodec } from '../values/simple-codec.ts';
import { Code, Pace } from './code.ts';

/** Reads from a start tag's attributes up to its end tag. */
type ReadContent = (r: RawText, at: number, room: number, label: string | undefined) => Fields | undefined;

/** Reads a whole element. If another stands there, it leaves `r.at` where it was. */
type ReadElement = (r: RawText, at: number, room: number) => unknown;

export interface CompiledReader {
  read: ReadContent;
}

/** What the general reader of an element knows. It has either `leaf` or `derived`. */
export interface ElementPlan {
  readonly name: string;
  readonly namespace: string;
  readonly nillable: boolean;
  readonly leaf?: { readonly codec: SimpleCodec; readonly isFixed: boolean; decode(text: string, r: RawText): unknown };
  readonly declared?: CompiledReader | undefined;
  derived?(type: string, r: RawText): { reader: { compiled: CompiledReader }; label: string | undefined } | undefined;
}

export interface TypePlan {
  readonly attributes: readonly { name: string; key: string; codec: SimpleCodec; isExpected: boolean }[];
  /** Whether `attributes` has all of those that are required or have a default. */
  readonly hasExpected: boolean;
  completeAttributes(value: Fields): void;
  readonly text: SimpleCodec | undefined;
  readonly children: readonly { element: ElementPlan; key: string; array: boolean; required: boolean }[];
  readonly lists: readonly string[];
  /** With so many required children, there is nothing to check. */
  readonly requiredCount: number;
  check(value: Fields, required: number): void;
}

const view = new DataView(RAW_UNITS.buffer);

/** Where the local name of an `xsi:` attribute begins, if one follows a space; else 0. */
function instanceAttributeAt(r: RawText, at: number): number {
  const prefix = r.prefixOf(XSI_NAMESPACE);
  return prefix !== '' && RAW_UNITS[at] === 0x20 && r.standsAt(at + 1, prefix) ? at + 1 + prefix.length : 0;
}

/** An element that begins with `xsi:type` or `xsi:nil`. */
function readMarked(r: RawText, at: number, room: number, element: ElementPlan): unknown {
  if (r.standsAt(at, 'nil="true"'))
    return element.nillable && r.endOfTag(r.afterSpace(at + 10)) && r.empty ? null : undefined;
  const type = r.standsAt(at, 'type="') ? r.attribute(at + 6) : undefined;
  const form = type === undefined ? undefined : element.derived?.(type, r);
  return form?.reader.compiled.read(r, r.at, room, form.label);
}

/** A leaf whose name is not followed by `>`. */
function readEmptyLeaf(r: RawText, at: number, element: ElementPlan): unknown {
  const marked = instanceAttributeAt(r, at);
  if (marked > 0) return readMarked(r, marked, 0, element);
  return r.endOfTag(r.afterSpace(at)) && r.empty ? element.leaf?.decode('', r) : undefined;
}

const unit = (code: Code, place: string): string => `${code.use(RAW_UNITS)}[${place}]`;

/** The test that `text` stands at `place`, two code units at a time. */
function matches(code: Code, place: string, text: string): string {
  const tests: string[] = [];
  for (let i = 0; i + 1 < text.length; i += 2) {
    const pair = text.charCodeAt(i) | (text.charCodeAt(i + 1) << 16);
    tests.push(`${code.use(view)}.getInt32(2 * ${place} + ${2 * i}, true) === ${pair}`);
  }
  const last = text.length - 1;
  if (last % 2 === 0) tests.push(`${unit(code, `${place} + ${last}`)} === ${text.charCodeAt(last)}`);
  return tests.join(' && ');
}

/** The value of the text `t`, which takes the way `otherwise` if it may be blank. */
function parsed(code: Code, { parse, clean }: SimpleCodec, otherwise: string): string {
  const cleaned = clean ? `${clean === trimSpace ? 'r.endsSolid ? t : ' : ''}${code.use(clean)}(t)` : 't';
  return `r.startsSolid ? ${code.use(parse)}(${cleaned}, r) : ${otherwise}`;
}

/** The test for an element's start tag at `at`, and the statements that then read it into `x`. */
function elementSource(code: Code, element: ElementPlan, p: string): [test: string, read: string] {
  const { name, leaf, declared } = element;
  const plan = code.use(element);
  const named = (opener: string, text: string) =>
    `${matches(code, 'at', opener)} && (n = at + ${opener.length} + ${p}.length, ${matches(code, 'n', text)})
    && (${p}.length === 0 || r.standsAt(at + ${opener.length}, ${p}))`;
  const test = `${named('<', name)} && ((c = ${unit(code, `n + ${name.length}`)}) === 62 || c === 32 || c === 47)`;
  const endTag = `if (!(${named('</', `${name}>`)})) return; at = n + ${name.length + 1};`;
  const general = `${plan}.leaf.decode(t, r)`;
  const read = leaf
    ? `if (c === 62) {
        if ((t = r.content(at + 1)) === undefined) return;
        at = r.at; ${endTag}
        x = ${leaf.isFixed ? general : parsed(code, leaf.codec, general)};
      } else { x = ${code.use(readEmptyLeaf)}(r, at, ${plan}); at = r.at; }
      if (x === undefined) return;`
    : `r.at = at;
      x = c === 32 && (n = ${code.use(instanceAttributeAt)}(r, at)) > 0 ? ${code.use(readMarked)}(r, n, room - 1, ${plan})
        : ${declared ? `${code.use(declared)}.read(r, at, room - 1, undefined)` : 'undefined'};
      if (x === undefined) return;
      at = r.at;
      if (!r.empty) { ${endTag} }`;
  return [test, `at = n + ${name.length}; ${read}`];
}

const skipSpace = (code: Code) => `if (${unit(code, 'at')} <= 32) at = r.afterSpace(at);`;

function compileElementReader(element: ElementPlan | undefined): ReadElement {
  if (element === undefined) return () => undefined;
  const code = new Code();
  const [test, read] = elementSource(code, element, 'p');
  return code.build(`function readElement(r, at, room) {
    const p = r.prefixOf(${code.use(element.namespace)});
    let c, n, t, x;
    ${skipSpace(code)}
    if (!(${test})) return;
    ${read}
    r.at = at;
    return x;
  }`);
}

function attributesSource(code: Code, plan: TypePlan): string {
  const cases = plan.attributes.map(({ name, key, codec }, i) => {
    const blank = codec.emptiable ? `${code.use(codec)}.decode(t, r)` : 'undefined';
    return `if ((seen & ${1 << i}) === 0 && ${matches(code, 'at', `${name}="`)}) {
      if ((t = r.attribute(at + ${name.length + 2})) === undefined || (x = ${parsed(code, codec, blank)}) === undefined) return;
      v[${code.use(key)}] = x; at = r.at; seen |= ${1 << i};
      continue;
    }`;
  });
  const expected = plan.attributes.reduce((mask, { isExpected }, i) => mask | (isExpected ? 1 << i : 0), 0);
  return `let seen = 0;
    while (${unit(code, 'at')} <= 32) { at = r.afterSpace(at); ${cases.join('\n')} break; }
    if (!r.endOfTag(at)) return;
    if (${plan.hasExpected ? `(seen & ${expected}) !== ${expected}` : 'true'}) ${code.use(plan)}.completeAttributes(v);`;
}

function childrenSource(code: Code, plan: TypePlan): string {
  const namespaces = [...new Set(plan.children.map(({ element }) => element.namespace))];
  const steps = plan.children.map(({ element, key, array, required }) => {
    const [test, read] = elementSource(code, element, `p${namespaces.indexOf(element.namespace)}`);
    const field = `v[${code.use(key)}]`;
    if (!array) return `if (${test}) { ${read} ${field} = x; ${required ? 'required++;' : ''} ${skipSpace(code)} }`;
    return `for (let list; ${test}; ) { ${read} if (list === undefined) ${field} = list = [x]; else list.push(x); ${skipSpace(code)} }`;
  });
  return `let required = 0;
    if (!r.empty) {
      ${namespaces.map((it, i) => `const p${i} = r.prefixOf(${code.use(it)});`).join('')}
      at = r.at; ${skipSpace(code)}
      ${steps.join('\n')}
      if (!(${matches(code, 'at', '</')})) return;
      r.at = at; r.empty = false;
    }
    ${plan.lists.map((key) => `v[${code.use(key)}] ??= [];`).join('')}
    if (required !== ${plan.requiredCount}) ${code.use(plan)}.check(v, required);`;
}

/** Without a plan, the reader always gives up. */
export function compileContentReader(plan: TypePlan | undefined): ReadContent {
  if (plan === undefined) return () => undefined;
  const code = new Code();
  const content = plan.text
    ? `if (r.empty || (t = r.content(r.at)) === undefined || (x = ${parsed(code, plan.text, 'undefined')}) === undefined) return;
      v.$value = x;`
    : childrenSource(code, plan);
  return code.build(`function readContent(r, at, room, label) {
    if (room < 1) return;
    const v = {};
    let c, n, t, x;
    if (label !== undefined) v.$type = label;
    ${attributesSource(code, plan)}
    ${content}
    return v;
  }`);
}

/** The way into compiled code, for one element. */
export class ReadShortcut {
  readonly #pace = new Pace();
  readonly #plan: () => ElementPlan | undefined;
  #read: ReadElement | undefined;

  constructor(plan: () => ElementPlan | undefined) {
    this.#plan = plan;
  }

  /** Reads the element if it comes next. Undefined, with the cursor where it was, if it does not or is unusual. */
  read(cursor: XmlCursor): unknown {
    const raw = this.#pace.isDue() ? cursor.peekRaw?.() : undefined;
    if (raw === undefined) return undefined;
    this.#read ??= compileElementReader(this.#plan());
    const { at } = raw;
    let value: unknown;
    RawText.isBusy = true;
    try {
      value = this.#read(raw, at, raw.room);
    } catch {
      // The general reader meets the same error, and knows its place.
    }
    RawText.isBusy = false;
    if (value === undefined) this.#pace.failed(raw.at - at);
    else cursor.takeRaw?.();
    return value;
  }
}

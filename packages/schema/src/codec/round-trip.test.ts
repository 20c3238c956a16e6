// The smallest case of each kind of fault that random schemas have found.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { codecs, root, schema } from '../../test/codecs.ts';
import { Sampler } from '../samples/sampler.ts';

const typed = (content, more = '') => codecs(schema(root(content) + more), { validate: 'full' });
const restricted = (base, facets) => `<simpleType><restriction base="${base}">${facets}</restriction></simpleType>`;
const holding = (type, attributes = '', more = '') =>
  typed(`<sequence><element name="a" ${attributes}>${type}</element></sequence>`, more);
const sampleOf = ({ set, element }) => new Sampler(set).element(element, 5);
const any = (namespace, occurs = '') => `<any namespace="${namespace}" processContents="lax" ${occurs}/>`;
const namespacesIn = (xml) => [...xml.matchAll(/<x xmlns="([^"]*)"/g)].map(([, namespace]) => namespace);

test('spells a value as its pattern demands', () => {
  const written = (base, pattern, a) => holding(restricted(base, `<pattern value="${pattern}"/>`)).content({ a });
  assert.is(written('int', '\\d{3}', 7), '<a>007</a>');
  assert.is(written('boolean', '0|1', true), '<a>1</a>');
  assert.is(written('decimal', '-?\\d+\\.\\d\\d', -1.5), '<a>-1.50</a>');
  assert.is(written('hexBinary', '[0-9a-f]*', Uint8Array.of(171)), '<a>ab</a>');
  assert.throws(() => written('int', '\\d{3}', 1234), /a match of/);
});

test("keeps the namespace of a union's QName", () => {
  const { read, write } = holding('<simpleType><union memberTypes="int QName"/></simpleType>');
  assert.equal(read('<a xmlns:q="urn:q">q:b</a>'), { a: '{urn:q}b' });
  assert.equal(read('<a>5</a>'), { a: '5' });
  assert.match(write({ a: '{urn:q}b' }), /xmlns:(\w+)="urn:q".*>\1:b</);
});

test('resolves the names of a list in a fixed value and in a sample', () => {
  const list = holding('<simpleType><list itemType="QName"/></simpleType>', 'fixed="t:x t:y"');
  assert.equal(list.read('<a xmlns:o="urn:t">o:x o:y</a>'), { a: ['{urn:t}x', '{urn:t}y'] });
  assert.throws(() => list.read('<a>t:x</a>'), /the fixed value/);
  const names = `<simpleType><list>${restricted('QName', '<enumeration value="t:x"/>')}</list></simpleType>`;
  const two = holding(`<simpleType><restriction>${names}<length value="2"/></restriction></simpleType>`);
  assert.equal(sampleOf(two), { a: ['{urn:t}x', '{urn:t}x'] });
});

test('writes the members of a mixed all in any order', () => {
  const all = '<all><element name="a" type="int"/><element name="b" type="int"/></all>';
  const { content } = codecs(schema(`<element name="r"><complexType mixed="true">${all}</complexType></element>`), {
    validate: 'full',
  });
  assert.is(content({ $items: [{ b: 2 }, 'and', { a: 1 }] }), '<b>2</b>and<a>1</a>');
});

test('takes the branch whose wildcard allows the element, and keeps alternating wildcards in order', () => {
  const xml = (...namespaces) => namespaces.map((namespace) => `<x xmlns="${namespace}"/>`).join('');
  const again = (model, ...namespaces) => {
    const { read, content } = typed(model);
    assert.equal(namespacesIn(content(read(xml(...namespaces)))), namespaces);
    return Object.keys(read(xml(...namespaces)));
  };
  const both = any('urn:a') + any('urn:b');
  assert.equal(again(`<choice>${both}</choice>`, 'urn:b'), ['$any']);
  assert.equal(again(`<choice maxOccurs="9">${both}</choice>`, 'urn:b', 'urn:a'), ['$any']);
  assert.equal(again(`<sequence maxOccurs="9">${both}</sequence>`, 'urn:a', 'urn:b', 'urn:a', 'urn:b'), ['$items']);
});

test('takes either of two repeating branches', () => {
  const pair = (a, b) =>
    `<sequence maxOccurs="9"><element name="${a}" type="int"/><element name="${b}" type="int"/></sequence>`;
  const { content } = typed(`<choice>${pair('a', 'b')}${pair('c', 'd')}</choice>`);
  assert.is(content({ $items: [{ c: 1 }, { d: 2 }] }), '<c>1</c><d>2</d>');
});

test('adds no fixed element where another branch needs none', () => {
  const b = '<element name="b" type="int"/>';
  const { content } = typed(`<choice><sequence><element name="a" type="int" fixed="1"/>${b}</sequence>${b}</choice>`);
  assert.is(content({ b: 2 }), '<b>2</b>');
});

test('names a concrete type for a nil element whose own is abstract', () => {
  const types =
    '<complexType name="Base" abstract="true"/><complexType name="Real"><complexContent><extension base="t:Base"/></complexContent></complexType>';
  const { write, decode } = holding('', 'type="t:Base" nillable="true"', types);
  assert.match(write({ a: null }), /<a xsi:nil="true" xsi:type="\w+:Real"\/>/);
  assert.equal(decode(write({ a: null })), { a: null });
});

test('samples a date between close bounds, and all the items that an optional group needs', () => {
  const bounds = '<minExclusive value="2030-01-01"/><maxExclusive value="2030-02-01"/>';
  assert.equal(sampleOf(holding(restricted('date', bounds))), { a: '2030-01-02' });
  const twice = typed('<sequence minOccurs="0"><element name="a" type="int" minOccurs="2" maxOccurs="3"/></sequence>');
  assert.equal(sampleOf(twice), { a: [1, 1] });
});

test.run();

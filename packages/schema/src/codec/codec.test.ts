import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { codecs, root, schema, XSI } from '../../test/codecs.ts';

const typed = (content, more = '', options = {}) => codecs(schema(root(content) + more), options);
const element = (name, type = 'string', more = '') => `<element name="${name}" type="${type}" ${more}/>`;
const sequence = (...particles) => `<sequence>${particles.join('')}</sequence>`;
const OPTIONAL = 'minOccurs="0"';
const MANY = 'minOccurs="0" maxOccurs="unbounded"';

/** The XML reads as the value, and the value is written as the XML. */
function both({ read, content }, xml, value) {
  assert.equal(read(xml), value);
  assert.is(content(value), xml);
}

test('tells absent, nil and empty apart, and always gives an array', () => {
  const { read } = typed(
    sequence(
      ...'abc'.split('').map((name) => element(name, 'string', `${OPTIONAL} nillable="true"`)),
      element('d', 'int', MANY),
    ),
  );
  assert.equal(read('<b xsi:nil="true"/><c/>'), { b: null, c: '', d: [] });
  assert.equal(read('<d>1</d>'), { d: [1] });
});

test('writes keys in schema order, and any iterable for a repeated element', async () => {
  const { content, write } = typed(
    sequence(element('a', 'int'), element('b', 'int', MANY), element('c', 'base64Binary', OPTIONAL)),
  );
  assert.is(content({ b: new Set([2, 3]), a: 1 }), '<a>1</a><b>2</b><b>3</b>');
  const stream = async function* (...items) {
    yield* items;
  };
  let xml = '';
  for await (const text of write({ a: 1, b: stream(2, 3), c: stream(Uint8Array.of(0), Uint8Array.of(1, 2, 255)) }))
    xml += text;
  assert.is(xml, '<r xmlns="urn:t"><a>1</a><b>2</b><b>3</b><c>AAEC/w==</c></r>');
});

test('gives the path of a problem, and coming in its place', () => {
  const { read, write } = typed(
    sequence(element('Line', 't:Line', MANY)),
    `<complexType name="Line">${sequence(element('Quantity', 'int'))}</complexType>`,
  );
  assert.throws(
    () => read('<Line><Quantity>1</Quantity></Line>\n<Line><Quantity>many</Quantity></Line>'),
    (error) => error.message === 'r.Line[1].Quantity: expected xs:int, got "many" (line 2, column 7)',
  );
  assert.throws(() => write({ Line: [{}] }), /r\.Line\[0\]\.Quantity: is required/);
  assert.throws(
    () => write({ Line: [{ Quantity: 1, quantity: 2 }] }),
    /r\.Line\[0\]\.quantity: is not a known key; expected Quantity/,
  );
});

test('lets wrong values through with validate: false', () => {
  const { content } = typed(sequence(element('a', 'int'), element('b', 'int')), '', { validate: false });
  assert.is(content({ a: '<n/a>', extra: 1 }), '<a>&lt;n/a&gt;</a><extra>1</extra>');
});

test('maps attributes, a clash with a child, defaults, fixed values and text', () => {
  const price =
    '<complexType name="Price"><simpleContent><extension base="decimal"><attribute name="in" type="string" default="EUR"/></extension></simpleContent></complexType>';
  const { read, write } = typed(
    `${sequence(element('id', 't:Price'), element('v', 'int', 'fixed="2"'), element('n', 'int', `${OPTIONAL} default="7"`))}<attribute name="id" type="long"/><attribute name="q" type="int" form="qualified"/>`,
    price,
  );
  assert.equal(read('<id>0.10</id><v>2</v><n/>', 'id="5" t:q="1"'), {
    '@id': 5n,
    q: 1,
    id: { in: 'EUR', $value: '0.10' },
    v: 2,
    n: 7,
  });
  assert.is(
    write({ '@id': 5, q: 1, id: { $value: 1, in: 'USD' } }),
    '<r xmlns:ns1="urn:t" xmlns="urn:t" id="5" ns1:q="1"><id in="USD">1</id><v>2</v></r>',
  );
  assert.throws(() => read('<id>1</id><v>3</v>'), /the fixed value "2"/);
});

test('takes exactly one branch of a choice, a sequence among them', () => {
  const codec = typed(`<choice>${element('iban')}${sequence(element('bank'), element('account'))}</choice>`);
  both(codec, '<bank>1</bank><account>2</account>', { account: '2', bank: '1' });
  assert.throws(() => codec.write({ iban: '', bank: '' }), /only one branch/);
  assert.throws(() => codec.write({ bank: '' }), /account: is required/);
  assert.throws(() => codec.read(''), /expected one of iban, bank, account/);
});

test('keeps the order of a repeating choice and of mixed content', () => {
  both(
    typed(`<choice maxOccurs="unbounded">${element('a', 'int')}${element('b')}</choice>`),
    '<a>1</a><b>x</b><a>2</a>',
    { $items: [{ a: 1 }, { b: 'x' }, { a: 2 }] },
  );
  const mixed = codecs(
    schema(
      `<element name="r"><complexType mixed="true">${sequence(element('b', 'string', MANY))}</complexType></element>`,
    ),
  );
  both(mixed, 'so <b>very</b> true', { $items: ['so ', { b: 'very' }, ' true'] });
});

test('reads all in any order, and groups and refs in place', () => {
  assert.equal(typed(`<all>${element('a')}${element('b')}</all>`, '', { validate: 'full' }).read('<b>2</b><a>1</a>'), {
    a: '1',
    b: '2',
  });
  const codec = typed(
    `${sequence('<group ref="t:G"/>')}<attributeGroup ref="t:A"/>`,
    `<group name="G">${sequence('<element ref="t:e"/>')}</group>${element('e', 'int')}<attributeGroup name="A"><attribute ref="xml:lang"/></attributeGroup>`,
  );
  assert.is(codec.write({ e: 1, lang: 'de' }), '<r xmlns="urn:t" xml:lang="de"><e>1</e></r>');
});

test("checks order only under validate: 'full'", () => {
  const content = sequence(element('a'), element('b'));
  assert.equal(typed(content).read('<b/><a/>'), { a: '', b: '' });
  assert.throws(() => typed(content, '', { validate: 'full' }).read('<b/><a/>'), /expected a first, got b/);
});

const ANIMALS = `<complexType name="Animal" abstract="true">${sequence(element('name'))}</complexType><complexType name="Dog"><complexContent><extension base="t:Animal">${sequence(element('pup', 't:Dog', MANY))}</extension></complexContent></complexType>`;

test('follows xsi:type, and asks for one where the type is abstract', () => {
  const { read, write, decode } = typed(sequence(element('pet', 't:Animal')), ANIMALS);
  const value = { pet: { $type: 'Dog', name: 'A', pup: [{ name: 'B', pup: [] }] } };
  assert.equal(read('<pet xmlns:q1="urn:t" xsi:type="q1:Dog"><name>A</name><pup><name>B</name></pup></pet>'), value);
  assert.equal(decode(write(value)), value);
  assert.throws(() => write({ pet: { name: 'A' } }), /pet\.\$type: expected one of Dog/);
  assert.throws(() => read('<pet><name/></pet>'), /Animal is abstract/);
});

test('takes the members of a substitution group for its head', () => {
  const members = `${element('head', 'string', 'abstract="true"')}<element name="one" substitutionGroup="t:head"/><element name="two" substitutionGroup="t:one"/>`;
  both(typed(sequence('<element ref="t:head"/>'), members), '<two>x</two>', { two: 'x' });
});

test('maps lists to arrays, unions to text, and QNames to full names', () => {
  const types =
    '<simpleType name="L"><list itemType="int"/></simpleType><simpleType name="U"><union memberTypes="int date"/></simpleType>';
  const { read, write, decode } = typed(
    sequence(element('l', 't:L'), element('u', 't:U'), element('q', 'QName', MANY)),
    types,
  );
  const value = { l: [1, 2], u: '2026-01-01', q: ['{urn:x}a', 'bare'] };
  assert.equal(read('<l>1 2</l><u>2026-01-01</u><q xmlns:x="urn:x">x:a</q><t:q xmlns="">bare</t:q>'), value);
  assert.equal(decode(write(value)), value);
});

test('keeps what a wildcard matches, and sends it back unchanged', () => {
  const { read, content } = typed(sequence(element('a'), '<any namespace="##other" processContents="lax"/>'));
  const xml = '<o:x xmlns:o="urn:o" k="v"><o:y>1</o:y><o:y>2</o:y></o:x>';
  const value = read(`<a/>${xml}`);
  assert.equal(value.$any, [{ name: 'x', namespace: 'urn:o', value: { '@k': 'v', y: ['1', '2'] }, xml }]);
  assert.is(content(value), `<a></a>${xml}`);
});

test('writes unqualified locals, forms and no namespace exactly', () => {
  const content = root(sequence(element('a'), element('b', 'string', 'form="qualified"')));
  assert.is(
    codecs(schema(content, 'targetNamespace="urn:t"')).write({ a: '', b: '' }),
    '<ns1:r xmlns:ns1="urn:t"><a></a><b xmlns="urn:t"></b></ns1:r>',
  );
  assert.is(
    typed(sequence(element('a'), element('b', 'string', 'form="unqualified"'))).content({ a: '', b: '' }),
    '<a></a><b xmlns=""></b>',
  );
  assert.is(codecs(schema(content, '')).write({ a: '', b: '' }), '<r><a></a><b></b></r>');
});

test("keeps inherited children in their base's namespace, oldest first", () => {
  const { content } = codecs([
    schema(
      `<import namespace="urn:b" schemaLocation="1"/>${root(`<complexContent><extension xmlns:b="urn:b" base="b:Base">${sequence(element('own'))}</extension></complexContent>`)}`,
    ),
    schema(
      `<complexType name="Base">${sequence(element('old'))}</complexType>`,
      'targetNamespace="urn:b" elementFormDefault="qualified"',
    ),
  ]);
  assert.is(content({ own: '2', old: '1' }), '<old xmlns="urn:b">1</old><own>2</own>');
});

test("gives an included schema its includer's namespace, two levels deep, and applies a redefine", () => {
  const bare = (content) =>
    `<x:schema xmlns:x="http://www.w3.org/2001/XMLSchema" elementFormDefault="qualified">${content}</x:schema>`;
  const { content } = codecs([
    schema(
      `<redefine schemaLocation="1"><complexType name="A"><complexContent><extension base="t:A">${sequence(element('added'))}</extension></complexContent></complexType></redefine>${element('r', 't:A')}`,
    ),
    bare(
      '<x:include schemaLocation="2"/><x:complexType name="A"><x:sequence><x:element name="b" type="B"/></x:sequence></x:complexType>',
    ),
    bare('<x:include schemaLocation="1"/><x:simpleType name="B"><x:restriction base="x:int"/></x:simpleType>'),
  ]);
  assert.is(content({ added: 'x', b: 1 }), '<b>1</b><added>x</added>');
});

test('treats awkward names as names like any other', () => {
  const names = ['__proto__', 'constructor', 'toString', 'a-b.c', 'id', 'ID'];
  const { read, content } = typed(sequence(...names.map((name) => element(name, 'string', OPTIONAL))));
  const xml = names.map((name) => `<${name}>${name}</${name}>`).join('');
  assert.equal(
    Object.entries(read(xml)),
    names.map((name) => [name, name]),
  );
  assert.is(content(read(xml)), xml);
  assert.is(content({}), '');
});

test('as a client, still gets the data of a sloppy reply', () => {
  const { read, decode } = typed(
    sequence(element('a', 'int'), element('when', 'date', OPTIONAL), element('pet', 't:Animal', MANY)),
    ANIMALS,
    { lenient: true },
  );
  assert.equal(
    read(
      '<new>x</new><when/><pet xsi:type="nope:Dog"><name>A</name></pet><a>1</a><pet xsi:type="t:Cat"><name>B</name></pet>',
    ),
    {
      $any: [{ name: 'new', namespace: 'urn:t', value: 'x', xml: '<new xmlns="urn:t">x</new>' }],
      pet: [
        { $type: 'Dog', name: 'A', pup: [] },
        { $type: '{urn:t}Cat', name: 'B' },
      ],
      a: 1,
    },
  );
  assert.equal(decode(`<r ${XSI}><a>1</a><when xsi:nil="true"/></r>`), { a: 1, pet: [] });
});

test('fails only the values that reach a flawed type', () => {
  const { content } = typed(sequence(element('good'), element('bad', 't:Missing', OPTIONAL)));
  assert.is(content({ good: 'x' }), '<good>x</good>');
  assert.throws(() => content({ good: 'x', bad: 1 }), /the type \{urn:t\}Missing is not defined/);
});

test.run();

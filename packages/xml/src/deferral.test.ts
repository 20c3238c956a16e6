import { deepStrictEqual } from 'node:assert';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { diceFor } from '../../../tests/support/dice.ts';
import { canonicalize, parseXml, writeXml, XmlElement } from './index.ts';

const PADDING = `<pad>${'.'.repeat(5000)}</pad>`;
const SOUND = {
  names: ['a', 'a', 'a', 'ab', 'a.b', 'p:a', 'q:a', 'é'],
  attributes: [
    ...['', '', '', '', '', ' k="1"', ' k="a>b"', " k='\"'", ' z="1" k="2"', ' k="1" p:k="2"', '\n k = "a\tb" '],
    ...[' k="&quot;&#10;"', ' k="q:v"', ' xml:lang="en"', ' xmlns="urn:d"', ' xmlns=""', ' xmlns:p="urn:q"'],
    ' xmlns:n="urn:n" n:k="1"',
  ],
  texts: ['x', 'x', '', '\n  ', '\r\n', '&amp;', '&lt;&gt;', '&apos;"', '>', '&#13;', 'q:v', '世', '<![CDATA[<]]>'],
  markup: ['<!--c-->', '<?pi x?>'],
};
const FLAWED = {
  names: ['n:a', '1', 'a:', 'p:a:b', 'xmlns:a'],
  attributes: [
    ...[' k="1" k="2"', ' k="1" z="2" k = "3"', ' p:k="1" same:k="2"', ' k="<"', ' k="&"', ' k=1', ' k', ' k="1"z="2"'],
    ...[
      ' n:k="1"',
      ' xmlns:p=""',
      ' k="a>b" k="c"',
      ` k="1"${[...'abcdefgh'].map((it) => ` ${it}=""`).join('')} k="2"`,
    ],
  ],
  texts: [']]>', '&no;', '&amp', '&#1;', '\u0001', '<', '</a>', '<a>', '<!-- -- -->', '<a/ >', '</ a>'],
};

/** @param flaws how many in a thousand of the pieces are not well-formed */
function contentOf(dice, flaws, depth = 0) {
  const piece = (kind) => dice.pick((dice.below(1000) < flaws && FLAWED[kind]) || SOUND[kind]);
  const node = () => {
    if (depth > 4 || dice.chance(35)) return piece(dice.chance(10) ? 'markup' : 'texts');
    const name = piece('names');
    const start = name + piece('attributes');
    return dice.chance(15) ? `<${start}/>` : `<${start}>${contentOf(dice, flaws, depth + 1)}</${name}>`;
  };
  return dice.several(0, 3, node).join('');
}

function documentOf(dice, flaws) {
  const own = dice.pick(['op', 'op xmlns="urn:o"', 'p:op', 'p:op xmlns:p="urn:own"']);
  const content = `${contentOf(dice, flaws)}${PADDING}${contentOf(dice, flaws)}`;
  const declared = `${dice.pick(['', ' xmlns="urn:r"'])} xmlns:p="urn:p" xmlns:q="urn:q" xmlns:same="urn:p"`;
  return `<r${declared}><body><${own}>${content}</${own.split(' ')[0]}>tail</body></r>`;
}

const lazily = (xml, options = {}) => parseXml(xml, { ...options, lazyDepth: 2 }).root;
const keptIn = (root) => root.element().element();

/** With `places`, also where each element was and how it was spelt. */
function factsOf(node, places = false) {
  if (node.kind !== 'element') return node;
  const meanings = [node.text, ...node.attributes.map(({ value }) => value)].map(
    (it) => it === 'q:v' && node.resolve('q'),
  );
  const own = [node.namespace, node.localName, node.attributes, meanings];
  return [...own, places && [node.location, node.declarations], node.children.map((it) => factsOf(it, places))];
}

function canonical(node, options) {
  let text = '';
  canonicalize(node, (piece) => (text += piece), options);
  return text;
}

function errorOf(work) {
  try {
    work();
  } catch (error) {
    return error.message;
  }
}

test('content that is built late is what it would have been at once', () => {
  for (const dice of diceFor(171, 300)) {
    const xml = documentOf(dice, 0);
    const [lazy, eager] = [lazily(xml), parseXml(xml).root];
    assert.ok(keptIn(lazy).unbuiltXml?.includes(PADDING) || xml.split('<').length > 32, xml);
    assert.equal(factsOf(lazy, true), factsOf(eager, true));
    assert.is(keptIn(lazy).unbuiltXml, undefined);
    assert.is(writeXml(lazy), writeXml(eager));
  }
});

test('what is not well-formed, or passes a limit, is refused at once and in the same words', () => {
  let refused = 0;
  for (const dice of diceFor(172, 3000)) {
    const xml = documentOf(dice, 25);
    const limits = dice.pick([{}, {}, {}, { depth: 6 }, { attributes: 4 }, { treeNodes: 25 }]);
    const error = errorOf(() => parseXml(xml, { limits }));
    assert.is(
      errorOf(() => lazily(xml, { limits })),
      error,
      xml.replace(PADDING, ''),
    );
    if (error) refused++;
  }
  assert.ok(refused > 500 && refused < 2500, String(refused));
});

test('the canonical form of text is that of its nodes, and builds none', () => {
  for (const dice of diceFor(173, 600)) {
    const xml = documentOf(dice, 0);
    const [lazy, eager] = [lazily(xml), parseXml(xml).root];
    const kept = keptIn(lazy).unbuiltXml;
    const options = {
      exclusive: dice.chance(50),
      comments: dice.chance(50),
      inclusivePrefixes: dice.pick([[], ['q', '#default']]),
    };
    const ancestors = dice.pick([undefined, [], [new XmlElement('urn:else', 'e', dice.pick(['', 'p']))]]);
    assert.is(canonical(lazy, options), canonical(eager, options));
    assert.is(canonical(keptIn(lazy), { ...options, ancestors }), canonical(keptIn(eager), { ...options, ancestors }));
    assert.is(keptIn(lazy).unbuiltXml, kept);
  }
});

test('text that is written keeps its meaning, wherever its element has gone and whatever it has become', () => {
  const changes = [
    () => {},
    () => {},
    (it) => Object.assign(it, { namespace: 'urn:changed' }),
    (it) => Object.assign(it, { namespace: '', prefix: '' }),
    (it) => Object.assign(it, { declarations: new Map([['q', 'urn:changed']]) }),
    (it) => Object.assign(it, { declarations: undefined }),
    (it) => it.setAttribute('k', '1', 'urn:changed', 'q'),
  ];
  for (const dice of diceFor(174, 600)) {
    const xml = documentOf(dice, 0);
    const [change, prefix] = [dice.pick(changes), dice.pick([undefined, '', 'p', 'q'])];
    const [lazy, eager] = [lazily(xml), parseXml(xml).root].map((root) => {
      change(keptIn(root));
      const home = prefix === undefined ? root.element() : new XmlElement('urn:home', 'home', prefix);
      home.children = [keptIn(root)];
      return parseXml(writeXml(home)).root.element().elements();
    });
    assert.equal(
      lazy.map((it) => factsOf(it)),
      eager.map((it) => factsOf(it)),
    );
  }
});

test('an element with late children is like any other, and they can be replaced unseen', () => {
  const xml = `<r><body><op>${PADDING}<a>1</a></op></body></r>`;
  deepStrictEqual(lazily(xml), parseXml(xml).root);
  assert.is(JSON.stringify(lazily(xml)), JSON.stringify(parseXml(xml).root));
  const root = lazily(xml);
  assert.is(writeXml(root), xml);
  assert.is(keptIn(root).unbuiltXml, `${PADDING}<a>1</a>`);
  keptIn(root).children = ['new'];
  assert.is(writeXml(root), '<r><body><op>new</op></body></r>');
});

test('small elements beside each other have their references expanded, and are refused for "]]>"', () => {
  const small = ['<a>x&amp;<!---->y</a>', '<a>x</a>', '<a><![CDATA[x]]>y<é/>&lt;<é/>z</a>', '<a k="]]>">x</a>'];
  for (const dice of diceFor(175, 50)) {
    const xml = `<r><body>${dice.several(1, 9, () => dice.pick(small)).join('')}</body>${PADDING}</r>`;
    assert.equal(factsOf(lazily(xml)), factsOf(parseXml(xml).root));
    assert.throws(() => lazily(xml.replace('</body>', '<a>]]></a>$&')), /expected \]\]&gt;/);
  }
});

test('the largest run that a pattern takes fits on its stack', () => {
  const text = '&lt;'.repeat(32);
  const leaf = `<a${[...'abcdefgh'].map((it) => ` ${it}=""`).join('')}>${text}</a>${text}`;
  const content = `<a>${`<a>${text}${leaf.repeat(32)}</a>${text}`.repeat(32)}</a>`.repeat(32);
  assert.is(keptIn(lazily(`<r><body><op>${content}</op></body></r>`)).unbuiltXml.length, content.length);
});

test('text that had to be repaired is not kept', () => {
  const around = (xml) => `<r><body><op>${PADDING}${xml}</op></body></r>`;
  assert.is(writeXml(lazily(around('a&#1;b'), { dropForbiddenCharacters: true })), around('ab'));
  assert.is(writeXml(lazily(around('<n:a/>'), { undeclared: () => 'urn:n' })), around('<n:a xmlns:n="urn:n"/>'));
});

test.run();

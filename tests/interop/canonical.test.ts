import { canonicalize, parseXml } from 'soapchain/xml';
import * as assert from 'uvu/assert';
import { folder } from '../support/folder.ts';
import { suite } from '../support/harness.ts';
import { needing, run } from './peers.ts';

const test = suite();

const DOCUMENTS = 300;
/** Enough for `lazyDepth` to keep the content as text, with runs that are canonical as they stand. */
const PLAIN = `<a k="1"><b>x &amp; y</b><b></b></a>\n`.repeat(120);
const NAMESPACES = ['urn:a', 'urn:b', 'urn:B', 'urn:a:a', 'http://localhost/z'];
const NAMES = ['a', 'b', 'B', 'a-1', 'é', '\ufb00', '\u{10400}'];
const VALUES = [
  'x',
  ' ',
  '\n',
  '\r\n',
  '\t',
  '&#13;',
  '&#9;',
  '&#10;',
  '&amp;',
  '&amp;gt;',
  '&lt;',
  '>',
  '&quot;',
  "'",
  'é',
  '\u{1d11e}',
  '&#x85;',
];
const MISCELLANY = ['<!-- a & <b> -->', '<!---->', '<?p?>', '<?p  a > b ?>', '\n'];

function randomDocument(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  const below = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const pick = (list) => list[below(list.length)];
  const some = (most, make) => Array.from({ length: below(most + 1) }, make);
  const value = () => some(4, () => pick(VALUES)).join('');
  function element(outer, depth) {
    const declared = new Map(some(3, () => [pick(['', 'p', 'q', 'Z', 'é']), pick(NAMESPACES)]));
    if (below(6) === 0) declared.set('', '');
    const scope = new Map([...outer, ...declared]);
    const qualified = () => {
      const [prefix, local] = [pick([...scope.keys()]), pick(NAMES)];
      return prefix ? [`${scope.get(prefix)} ${local}`, `${prefix}:${local}`] : [local, local];
    };
    const [, name] = qualified();
    const attributes = [...new Map(some(4, qualified)).values(), ...some(1, () => 'xml:lang')];
    const tag = [
      name,
      ...attributes.map((it) => `${it} = "${value()}"`),
      ...[...declared].map(([prefix, uri]) => `xmlns${prefix && ':'}${prefix}='${uri}'`),
    ].join(pick([' ', '\n ']));
    const child = () => element(scope, depth + 1);
    const kinds = [child, child, child, value, () => pick(MISCELLANY), () => '<![CDATA[<&>\r\n]]>'];
    const content = some(depth < 4 ? 5 : 0, () => pick(kinds)()).join('') + (depth === 1 && seed % 2 ? PLAIN : '');
    return content === '' && below(2) ? `<${tag} />` : `<${tag}>${content}</${name} >`;
  }
  const around = () => some(2, () => pick(MISCELLANY)).join('');
  return around() + element(new Map([['', '']]), 0) + around();
}

for (const [flag, exclusive] of [
  ['--c14n', false],
  ['--exc-c14n', true],
]) {
  needing('xmllint', test)(`${DOCUMENTS} random documents come out as from xmllint ${flag}`, async () => {
    const files = Object.fromEntries(
      Array.from({ length: DOCUMENTS }, (_, seed) => [`${seed}.xml`, randomDocument(seed)]),
    );
    const cwd = folder({ ...files, 'end.xml': '<end/>' });
    const names = Object.keys(files).flatMap((name) => [name, 'end.xml']);
    const expected = (await run('xmllint', ['--nonet', flag, ...names], { cwd })).split('<end></end>');
    for (const [seed, xml] of Object.values(files).entries()) {
      for (const lazyDepth of [undefined, 1]) {
        const pieces = [];
        canonicalize(parseXml(xml, { lazyDepth }), (text) => pieces.push(text), { exclusive, comments: true });
        assert.is(pieces.join(''), expected[seed], `seed ${seed}`);
      }
    }
  });
}

test.run();

import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { diceFor } from '../../../tests/support/dice.ts';
import { BinaryReader, BinaryWriter, toBinary, toText } from './internal.ts';
import { LEAST_INPUT } from './ways.ts';

const limits = { messageBytes: 2 ** 26, depth: 12, attributes: 9 };
const NAMES = ['a', 'ab', 'Id', 'Description', 's:Body', 'long:größe', 'Quantity', 'Quantitz', 'n'.repeat(300)];
const TEXTS = ['1', 'a b', 'é世😀', '&amp;', '&lt;x&gt;', 'a\n\tb', '&#13;', '', 'AAAA'.repeat(9), 'x'.repeat(254)];

/** A function that gives records of one shape, in which values differ and some elements come and go. */
function shapeOf(dice, depth = 0) {
  const name = dice.pick(NAMES);
  const parts =
    depth < 3 && dice.chance(depth === 0 ? 90 : 30) ? dice.several(1, 5, () => shapeOf(dice, depth + 1)) : [];
  const [between, absent, odd] = [
    dice.pick(['', '', '\n  ', '<!--c-->', 'x']),
    dice.pick([0, 0, 30]),
    dice.pick([2, 50]),
  ];
  const attributes = dice.pick([[''], [''], [' s:nil="true"'], [' c="EUR"', ' c="USD"', '']]);
  return () => {
    const text = () =>
      dice.chance(odd) ? dice.pick(TEXTS) + dice.pick(TEXTS) : String(dice.below(10 ** dice.below(9)));
    const content = parts.length > 0 ? parts.map((part) => between + part()).join('') : text();
    return depth > 0 && dice.chance(absent) ? '' : `<${name}${dice.pick(attributes)}>${content}</${name}>`;
  };
}

function recordsXml(dice) {
  const record = shapeOf(dice);
  let xml = '';
  while (xml.length < 6 * LEAST_INPUT) xml += record();
  return `<r xmlns:s="urn:s" xmlns:long="urn:long">${xml}</r>`;
}

/** In chunks so small that no way is learnt. */
const SMALL = 500;

function* chunksOf(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

function readSlowly(records, size = SMALL) {
  const reader = new BinaryReader({ limits });
  const pieces = [];
  for (const chunk of chunksOf(records, size)) {
    reader.write(chunk);
    for (let piece = reader.read(); piece; piece = reader.read()) pieces.push(piece);
  }
  reader.end();
  return Buffer.concat(pieces);
}

function writeSlowly(xml, size = SMALL) {
  const writer = new BinaryWriter();
  return Buffer.concat([...[...chunksOf(xml, size)].map((chunk) => writer.write(chunk)), writer.end()]);
}

function outcome(work) {
  try {
    return Buffer.from(work()).toString('latin1');
  } catch (error) {
    if (error.code === undefined) throw error;
    return error.message;
  }
}

function changed(bytes, { below, pick }) {
  const copy = Buffer.from(bytes);
  const at = copy.length - 1 - below(copy.length >> 1);
  copy[at] = pick([below(256), copy[at] ^ 1, copy[below(copy.length)]]);
  return copy;
}

test('many records of one shape come back the same', () => {
  for (const dice of diceFor(151, 200)) {
    const xml = recordsXml(dice);
    const records = toBinary(xml);
    assert.ok(String(readSlowly(records)) === xml, xml.slice(0, 500));
    assert.ok(String(toText(records, { limits })) === xml, xml.slice(0, 500));
  }
});

test('what one chunk has taught holds in the next, wherever the cut falls', () => {
  for (const dice of diceFor(153, 200)) {
    const xml = recordsXml(dice);
    const size = LEAST_INPUT + dice.below(LEAST_INPUT);
    assert.ok(String(readSlowly(writeSlowly(Buffer.from(xml), size), size)) === xml, xml.slice(0, 500));
  }
});

test('tells apart places whose names have the same hash, or the same letters', () => {
  const rows = Array.from(
    { length: 200 },
    (_, i) => `<Aa>${i}</Aa><BB>${i}</BB><a><bc>${i}</bc></a><ab><c>${i}</c></ab>`,
  );
  const xml = `<r>${rows.join('')}</r>`;
  assert.is(String(toText(toBinary(xml), { limits })), xml);
});

test('keeps little between chunks, though places with the same hash keep replacing each other', () => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const heap = () => collect() ?? process.memoryUsage().heapUsed;
  const outer = 'n'.repeat(448);
  const [dice] = diceFor(154, 1);
  const names = Array.from({ length: 40_000 }, (_, i) => `e${i % 26}${dice.pick(['Aa', 'BB'])}`);
  const records = toBinary(
    `<${outer}><first>1</first>${names.map((name) => `<${name}>1</${name}>`).join('')}</${outer}>`,
  );
  const reader = new BinaryReader({ limits });
  const before = heap();
  for (const chunk of chunksOf(records, LEAST_INPUT + 50)) for (reader.write(chunk); reader.read(); );
  assert.ok(heap() - before < 2 ** 22);
  reader.end();
});

test('a wrong byte among many like records has the effect that it has without shortcuts', () => {
  for (const dice of diceFor(152, 300)) {
    const xml = Buffer.from(recordsXml(dice));
    const [records, text] = [changed(toBinary(xml), dice), changed(xml, dice)];
    assert.ok(outcome(() => toText(records, { limits })) === outcome(() => readSlowly(records)));
    assert.ok(outcome(() => readSlowly(toBinary(text))) === outcome(() => readSlowly(writeSlowly(text))));
  }
});

test('reads many records with typed values, as WCF writes them', () => {
  const leaf = (name, ...value) => [0x40, 1, name.charCodeAt(0), ...value];
  const rows = Array.from({ length: 400 }, (_, i) => i);
  const row = (i) => [...leaf('l'), ...leaf('n', 0x8b, i & 255, i >> 8), ...leaf('b', i % 3 ? 0x85 : 0x87), 1];
  assert.is(
    String(toText(Uint8Array.from([...leaf('r'), ...rows.flatMap(row), 1]), { limits })),
    `<r>${rows.map((i) => `<l><n>${i}</n><b>${i % 3 === 0}</b></l>`).join('')}</r>`,
  );
});

test('keeps bytes that make no number when eight are read as one', () => {
  for (const odd of ['\xff'.repeat(16), '\0'.repeat(16)]) {
    const rows = Array.from(
      { length: 200 },
      (_, i) => `<a>${i}</a><!--${odd.slice(0, -1)}${i % 2 ? odd[0] : '\x80'}-->`,
    );
    for (let shift = 0; shift < 8; shift++) {
      const xml = `<r>${rows.join('').replaceAll('<!--', `<!--${'x'.repeat(shift)}`)}</r>`;
      assert.ok(outcome(() => toText(toBinary(Buffer.from(xml, 'latin1')), { limits })) === xml);
    }
  }
});

test.run();

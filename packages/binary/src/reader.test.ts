import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { BinaryReader, SessionDictionary, toText } from './internal.ts';

const LIMITS = { messageBytes: 2 ** 20, depth: 8, attributes: 4 };
const bytesOf = (hex) => Buffer.from(hex.replaceAll(' ', ''), 'hex');
const read = (hex, limits = {}, session = undefined) =>
  Buffer.from(toText(bytesOf(hex), { limits: { ...LIMITS, ...limits }, session })).toString();

function reads(hex, xml) {
  assert.is(read(hex), xml, hex);
  const bytes = bytesOf(hex);
  for (let size = 1; size < bytes.length; size++) {
    const reader = new BinaryReader({ limits: LIMITS });
    const pieces = [];
    for (let at = 0; at < bytes.length; at += size) {
      reader.write(bytes.subarray(at, at + size));
      for (let piece = reader.read(); piece; piece = reader.read()) pieces.push(piece);
      // All readers share a buffer, so another message comes between the chunks.
      assert.is(read('40017a 99 04 7a7a7a7a'), '<z>zzzz</z>');
    }
    reader.end();
    assert.is(Buffer.concat(pieces).toString(), xml, `${hex} in chunks of ${size}`);
    assert.throws(() => read(bytes.toString('hex', 0, size)), /ends before/, `${hex} cut at ${size}`);
  }
}

test('reads every record for an element, an attribute and a comment', () => {
  reads('400161 01', '<a></a>');
  reads('41 027070 0161 01', '<pp:a></pp:a>');
  reads('4202 01', '<Envelope></Envelope>');
  reads('43 027070 0e 01', '<pp:Body></pp:Body>');
  reads('400161 020378797a 01', '<a><!--xyz--></a>');
  reads('400161 04016280 050270700162 82 061c84 07027070 1c86 01', '<a b="0" pp:b="1" Id="false" pp:Id="true"></a>');
  reads('400161 080175 0901700175 01', '<a xmlns="u" xmlns:p="u"></a>');
  reads('400161 0a0e 0b01700e 01', '<a xmlns="Body" xmlns:p="Body"></a>');
  for (const [at, p] of [...'abcdefghijklmnopqrstuvwxyz'].entries()) {
    const type = (first) => (first + at).toString(16).padStart(2, '0');
    reads(`${type(0x44)}0e ${type(0x0c)}1ca8 01`, `<${p}:Body ${p}:Id=""></${p}:Body>`);
    reads(`${type(0x5e)}0161 ${type(0x26)}0162a8 01`, `<${p}:a ${p}:b=""></${p}:a>`);
  }
});

const le = (value, size) =>
  Buffer.from(
    BigInt.asUintN(8 * size, value)
      .toString(16)
      .padStart(2 * size, '0'),
    'hex',
  )
    .reverse()
    .toString('hex');
const NEW_YEAR = 630_822_816_000_000_000n;
const UUID = '000102030405060708090a0b0c0d0e0f';
const TEXTS = [
  [0x80, '', '0'],
  [0x82, '', '1'],
  [0x84, '', 'false'],
  [0x86, '', 'true'],
  [0x88, '80', '-128'],
  [0x8a, '0080', '-32768'],
  [0x8c, 'ffffff7f', '2147483647'],
  [0x8e, le(-(2n ** 63n), 8), '-9223372036854775808'],
  [0x8e, le(2n ** 53n + 1n, 8), '9007199254740993'],
  [0xb2, le(-1n, 8), '18446744073709551615'],
  [0x90, 'cdcc8c3f', '1.1'],
  [0x90, 'a28f8b49', '1143284.2'],
  [0x90, '0000807f', 'INF'],
  [0x90, '00000080', '-0'],
  [0x90, '0000c07f', 'NaN'],
  [0x92, '9a9999999999b93f', '0.1'],
  [0x92, '0100000000000000', '5E-324'],
  [0x92, '000000000000f0ff', '-INF'],
  [0x94, `00000000${le(-1n, 12)}`, '79228162514264337593543950335'],
  [0x94, `0000028000000000${le(150n, 8)}`, '-1.50'],
  [0x94, `00001c0000000000${le(1n, 8)}`, `0.${'0'.repeat(27)}1`],
  [0x96, le(0n, 8), '0001-01-01T00:00:00'],
  [0x96, le(NEW_YEAR + 1n + (1n << 62n), 8), '2000-01-01T00:00:00.0000001Z'],
  [0x96, le(3_155_378_975_999_999_999n, 8), '9999-12-31T23:59:59.9999999'],
  [0x98, '043c26c3a9', '&lt;&amp;é'],
  [0x9a, '010078', 'x'],
  [0x9c, '0100000078', 'x'],
  [0x9e, '0101', 'AQ=='],
  [0xa0, '02000102', 'AQI='],
  [0xa2, '03000000010203', 'AQID'],
  [0xa8, '', ''],
  [0xaa, '0e', 'Body'],
  [0xbc, '120e', 's:Body'],
  [0xac, UUID, 'urn:uuid:03020100-0504-0706-0809-0a0b0c0d0e0f'],
  [0xb0, UUID, '03020100-0504-0706-0809-0a0b0c0d0e0f'],
  [0xae, le(0n, 8), 'PT0S'],
  [0xae, le(-(2n ** 63n), 8), '-P10675199DT2H48M5.4775808S'],
  [0xb4, '01', 'true'],
  [0xb6, '043dd800de', '😀'],
  [0xb8, '02007800', 'x'],
  [0xba, '020000007800', 'x'],
];

test('reads every text record exactly: in content, with the end of its element, and in an attribute', () => {
  for (const [type, value, text] of TEXTS) {
    reads(`400161 ${type.toString(16)}${value} 01`, `<a>${text}</a>`);
    reads(`400161 ${(type + 1).toString(16)}${value}`, `<a>${text}</a>`);
    reads(`400161 040162 ${type.toString(16)}${value} 01`, `<a b="${text}"></a>`);
  }
});

test('gives a local time an offset, and keeps its instant', () => {
  const [, text] = />(.*)</.exec(read(`400161 97${le(NEW_YEAR + (2n << 62n), 8)}`));
  assert.match(text, /[+-]\d\d:\d\d$/);
  assert.is(Date.parse(text), Date.UTC(2000, 0));
});

test('reads lists, arrays, and bytes that go on in the next record', () => {
  reads('400161 040162 a4 887b 980178 86 a6 a4 80 82 a6 01', '<a b="123 x true">0 1</a>');
  reads('400161 9e0101 9e0102 9f020304', '<a>AQIDBA==</a>');
  for (const [type, value, text] of TEXTS.filter(
    ([type]) => (type >= 0x8a && type <= 0x96) || [0xae, 0xb0, 0xb4].includes(type),
  ))
    reads(
      `400172 03 400161 04016280 01 ${(type + 1).toString(16)} 02 ${value}${value} 01`,
      `<r>${`<a b="0">${text}</a>`.repeat(2)}</r>`,
    );
});

test('refuses what is malformed', () => {
  for (const [hex, problem] of [
    ['01', /has not begun/],
    ['400161 78', /0x78/],
    ['400161 be', /0xbe/],
    ['4000 01', /name is empty/],
    ['4002613e 01', /name holds/],
    ['42ff7f 01', /no dictionary/],
    ['4201 01', /no dictionary/],
    ['40ffffffff0f', /31 bits/],
    ['400161 80 04016280 01', /outside a start tag/],
    ['400161 040162 81', /in an attribute/],
    ['400161 a4a4', /in a list/],
    ['400161 a6', /outside a list/],
    ['400161 b502', /boolean/],
    ['400161 b70178', /cannot have 1/],
    ['400161 b70200d8', /not UTF-16/],
    ['400161 02022d2d 01', /comment/],
    ['03 400161 01 99 01', /in an array/],
    ['03 400161 01 8d 00', /array is empty/],
    ['400161 bd1a0e', /no letter/],
    [`400161 95 00001d00${le(0n, 12)}`, /decimal/],
    [`400161 97${le(2n ** 62n - 1n, 8)}`, /9999/],
  ])
    assert.throws(() => read(hex), problem, hex);
});

test('holds a message to its limits, by its size as XML', () => {
  assert.ok(read('400161'.repeat(8) + '01'.repeat(8)));
  assert.throws(() => read('400161'.repeat(9)), /limits.depth/);
  assert.throws(() => read(`400161${'04016280'.repeat(5)}01`), /limits.attributes/);
  assert.throws(() => read(`400161${'aa04'.repeat(100)}01`, { messageBytes: 1000 }), /too large as XML/);
  assert.throws(
    () => read(`03 4064${'61'.repeat(100)} 01 b5 64${'00'.repeat(100)}`, { messageBytes: 9000 }),
    /too large as XML/,
  );
  assert.throws(() => read('40ffffff7f'), /limits.messageBytes/);
});

test('sets nothing aside for a length that is only claimed', () => {
  for (const hex of ['400161 9cffffff7f 78', '400161 a2ffffff7f 78', '40ffffffff07 78', '03 400161 01 8d ffffffff07']) {
    const reader = new BinaryReader({ limits: { ...LIMITS, messageBytes: Infinity } });
    const before = process.memoryUsage().arrayBuffers;
    reader.write(bytesOf(hex));
    while (reader.read());
    assert.ok(process.memoryUsage().arrayBuffers - before < 2 ** 20, hex);
    assert.throws(() => reader.end(), /ends before/);
  }
});

test('keeps the strings of a session, within its limits', () => {
  const session = new SessionDictionary({ strings: 2 });
  assert.is(read('020178 4201 01', {}, session), '<x></x>');
  assert.is(read('020179 4201 ab03', {}, session), '<x>y</x>');
  assert.throws(() => read('02017a 4201 01', {}, session), /limits.dictionaryStrings/);
  assert.throws(() => read('ffff03', {}, new SessionDictionary({ bytes: 100 })), /limits.dictionaryBytes/);
  assert.throws(() => read('020578 4201 01', {}, new SessionDictionary()), /past the end/);
});

test.run();

import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { codecs, schema } from '../../test/codecs.ts';

const of = (type, options) => codecs(schema(`<element name="r" type="${type}"/>`), options);
const restricted = (base, facets) =>
  codecs(
    schema(`<element name="r"><simpleType><restriction base="${base}">${facets}</restriction></simpleType></element>`),
    { validate: 'full' },
  );

test('reads each built-in type as the value table says', () => {
  for (const [type, text, value] of [
    ['int', ' +5\n', 5],
    ['int', '<!-- a -->1<![CDATA[2]]>', 12],
    ['unsignedInt', '4294967295', 4294967295],
    ['long', '9007199254740993', 9007199254740993n],
    ['integer', '-123456789012345678901234567890', -123456789012345678901234567890n],
    ['decimal', ' 0.10 ', '0.10'],
    ['double', '-INF', -Infinity],
    ['float', '1.5E3', 1500],
    ['boolean', '1', true],
    ['boolean', '0', false],
    ['dateTime', '2026-01-02T24:00:00', '2026-01-02T24:00:00'],
    ['dateTime', '2026-01-02T03:04:05.1234567+05:30', '2026-01-02T03:04:05.1234567+05:30'],
    ['date', '2024-02-29-08:00', '2024-02-29-08:00'],
    ['duration', 'P1DT2.5S', 'P1DT2.5S'],
    ['base64Binary', 'AAEC\n/w==', Uint8Array.of(0, 1, 2, 255)],
    ['hexBinary', '0aFF', Uint8Array.of(10, 255)],
    ['string', ' a\tb ', ' a\tb '],
    ['string', '', ''],
    ['token', ' a\t b ', 'a b'],
    ['QName', 't:x', '{urn:t}x'],
    ['NMTOKENS', ' a  b', ['a', 'b']],
  ]) {
    assert.equal(of(type).read(text), value, `${type} ${text}`);
  }
});

test('writes every form that the value table accepts going out', () => {
  for (const [type, value, text] of [
    ['long', 5, '5'],
    ['long', '9007199254740993', '9007199254740993'],
    ['decimal', 1e21, '1000000000000000000000'],
    ['decimal', 1.5e-7, '0.00000015'],
    ['double', NaN, 'NaN'],
    ['double', -0, '-0'],
    ['dateTime', new Date(1e12), '2001-09-09T01:46:40.000Z'],
    ['date', new Date(1e12), '2001-09-09'],
    ['hexBinary', Uint8Array.of(10, 255), '0AFF'],
    ['string', '<&\r', '&lt;&amp;&#xD;'],
  ]) {
    assert.is(of(type).content(value), text);
  }
});

test('refuses what does not fit, in both directions', () => {
  for (const [type, value] of [
    ['int', 2 ** 31],
    ['int', 1.5],
    ['int', '1'],
    ['long', 2 ** 53],
    ['long', 2n ** 63n],
    ['decimal', '1e3'],
    ['decimal', Infinity],
    ['boolean', 'true'],
    ['date', '2025-02-29'],
    ['dateTime', new Date(NaN)],
    ['base64Binary', 'AAEC'],
    ['string', 5],
    ['string', '\u001e'],
    ['string', null],
  ]) {
    assert.throws(
      () => of(type).write(value),
      (error) => error.code === 'INVALID_VALUE' && error.path === 'r',
      `${type} ${value}`,
    );
  }
  for (const [type, text] of [
    ['byte', '128'],
    ['int', '0x10'],
    ['int', ''],
    ['double', 'Infinity'],
    ['boolean', 'yes'],
    ['base64Binary', 'A'],
    ['QName', 'nope:x'],
  ]) {
    assert.throws(() => of(type).read(text), new RegExp(`r: expected xs:${type}, got .*line 1`));
  }
});

test('changes a mapping, and refuses a value that the new one would change', () => {
  const scalars = {
    long: 'number',
    dateTime: 'Date',
    decimal: { decode: (text) => ({ cents: text * 100 }), encode: ({ cents }) => `${cents / 100}` },
  };
  assert.is(of('long', { scalars }).read('42'), 42);
  assert.throws(() => of('long', { scalars }).read('9007199254740993'), /a number holds exactly/);
  assert.is(of('dateTime', { scalars }).read('2001-09-09T03:46:40+02:00').getTime(), 1e12);
  assert.throws(() => of('dateTime', { scalars }).read('2001-09-09T03:46:40'), /a time with a zone/);
  assert.equal(of('decimal', { scalars }).read('1.50'), { cents: 150 });
  assert.is(of('decimal', { scalars }).content({ cents: 150 }), '1.5');
});

test("checks facets under validate: 'full'", () => {
  for (const [base, facet, value, good, bad] of [
    ['string', 'enumeration', 'a', 'a', 'b'],
    ['int', 'enumeration', '1', '+01', '2'],
    ['string', 'maxLength', '2', '😀😀', 'abc'],
    ['base64Binary', 'length', '2', 'AAE=', 'AAEC'],
    ['decimal', 'maxExclusive', '10', '9.999999999999999999999', '10.0'],
    ['decimal', 'totalDigits', '3', '012.50', '12.55'],
    ['decimal', 'fractionDigits', '1', '1.50', '1.55'],
    ['date', 'minInclusive', '2026-01-01', '2026-01-01', '2025-12-31'],
    ['string', 'pattern', '[A-Z-[AEIOU]]{2}\\d+', 'BC12', 'AB12'],
    ['string', 'pattern', '\\p{IsCyrillic}+|^a$', '^a$', 'a'],
    ['string', 'pattern', '(a+)+b', 'aab', 'a'.repeat(5000)],
  ]) {
    const { read } = restricted(base, `<${facet} value="${value}"/>`);
    assert.not.throws(() => read(good), `${facet} ${good}`);
    assert.throws(() => read(bad), /r: expected/, `${facet} ${bad}`);
  }
});

test.run();

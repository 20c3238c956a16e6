import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { parseXml, XmlReader } from './index.ts';

function failure(source, options) {
  try {
    parseXml(source, options);
  } catch (error) {
    return error;
  }
  assert.unreachable('was accepted');
}

function events(chunks, options) {
  const reader = new XmlReader(options);
  const seen = [];
  try {
    for (let event = reader.next(); event !== 'done'; event = reader.next()) {
      if (event === 'more') chunks.length > 0 ? reader.write(chunks.shift()) : reader.end();
      else if (event === 'start') seen.push([reader.namespace, reader.localName, reader.attributes, reader.location()]);
      else seen.push(event === 'end' ? `/${reader.namespace} ${reader.localName}` : reader.text);
    }
  } catch (error) {
    seen.push(`${error.code}: ${error.message}`);
  }
  return seen;
}

test('resolves prefixes where they are declared, and forgets them after', () => {
  const { root } = parseXml(
    '<a xmlns="urn:a" xmlns:p="urn:p" p:x="1" y="2"><p:b xmlns:p="urn:q"/><p:c/><d xmlns=""/></a>',
  );
  assert.equal(
    root.elements().map((child) => child.namespace),
    ['urn:q', 'urn:p', ''],
  );
  assert.equal([root.attribute('x', 'urn:p'), root.attribute('y'), root.attribute('x')], ['1', '2', undefined]);
  assert.match(failure('<a><b xmlns:p="urn:p"/><p:c/></a>').message, 'the prefix p is not declared');
});

test('normalises line ends and attribute values, and expands references', () => {
  const { root } = parseXml('<a x="1\r\n2\t3&#10;">l1\r\nl2\rl3&#13;&lt;&#x1F600;<![CDATA[<&]]></a>');
  assert.is(root.attribute('x'), '1 2 3\n');
  assert.equal(root.children, ['l1\nl2\nl3\r<😀<&']);
});

test('says what it expected, what it found, and where', () => {
  const error = failure('<a>\r\n  <b>\n </c></a>');
  assert.equal([error.code, error.line, error.column], ['XML_MALFORMED', 3, 2]);
  assert.is(error.message, 'expected </b>, found "</c>" (line 3, column 2)');
  assert.match(failure('<a><b>cut').message, 'expected </b>, found the end of the input');
});

test('refuses a DOCTYPE, or skips it without learning its entities', () => {
  const doctype = '<!DOCTYPE a SYSTEM "x>" [<!-- it\'s ]> --><!ENTITY e "]>">]>';
  assert.is(failure(`${doctype}<a/>`).code, 'XML_DOCTYPE');
  assert.is(parseXml(`${doctype}<a/>`, { doctype: 'skip' }).root.localName, 'a');
  assert.match(failure(`${doctype}<a>&e;</a>`, { doctype: 'skip' }).message, 'found "&e;"');
});

test('refuses a forbidden character with its place, or drops it when asked', () => {
  for (const source of ['<a>x&#x1E;y</a>', '<a>x\x1Ey</a>', '<a>x\uD800y</a>']) {
    const error = failure(source);
    assert.equal([error.code, error.column], ['XML_CHARACTER', 5]);
    assert.is(parseXml(source, { dropForbiddenCharacters: true }).root.text, 'xy');
  }
});

test('allows nesting and attributes up to their limits, and names the option past them', () => {
  const nested = (depth) => '<a>'.repeat(depth) + '</a>'.repeat(depth);
  const wide = (count) => `<a ${Array.from({ length: count }, (_, i) => `a${i}=""`).join(' ')}/>`;
  assert.is(parseXml(wide(512)).root.attributes.length, 512);
  assert.is(parseXml(nested(256)).root.localName, 'a');
  assert.is(failure(nested(257)).limit, 'limits.depth');
  assert.is(failure(wide(513)).limit, 'limits.attributes');
  assert.is(failure(nested(3), { limits: { depth: 2 } }).code, 'LIMIT_EXCEEDED');
});

test('chooses the encoding by mark, then charset, then declaration', () => {
  const text = (bytes, options) => parseXml(bytes, options).root.text;
  const declared = (encoding, body) =>
    Buffer.from(`<?xml version="1.0" encoding="${encoding}"?><a>${body}</a>`, 'latin1');
  assert.is(text(declared('ISO-8859-1', '\xE9\x80')), 'é\x80');
  assert.is(text(declared('windows-1252', '\xE9\x80\x9F')), 'é€Ÿ');
  assert.is(text(declared('windows-1251', '\xC4\xE0')), 'Да');
  assert.is(text(declared('Shift_JIS', '\x93\xFA')), '日');
  assert.is(text(declared('utf-8', '\xE9'), { charset: 'ISO-8859-1' }), 'é');
  assert.is(text(Buffer.from('\uFEFF<a>é</a>'), { charset: 'iso-8859-1' }), 'é');
  assert.is(text(Buffer.from('\uFEFF<a>😀</a>', 'utf16le')), '😀');
  assert.is(text(Buffer.from('<a>é</a>', 'utf16le').swap16(), { charset: 'utf-16' }), 'é');
  assert.match(failure(declared('klingon', '')).message, '"klingon" is not supported');
  const error = failure(Buffer.concat([Buffer.from('<a>\n\uFFFDé'), Buffer.from([0xe9]), Buffer.from('</a>')]));
  assert.equal([error.code, error.line, error.column], ['XML_ENCODING', 2, 3]);
});

test('accepts a late or contradicted declaration only when tolerant', () => {
  const declaration = '<?xml version="1.0" encoding="utf-16"?><a>é</a>';
  const slips = [`\r\n ${declaration}`, Buffer.from(declaration), Buffer.from(`\uFEFF${declaration}`)];
  for (const source of slips) {
    assert.ok(failure(source).line);
    assert.is(parseXml(source, { tolerant: true }).root.text, 'é');
  }
});

test('reads any text, sound or broken, the same however it is cut', () => {
  const piece = fc.constantFrom(
    ...[
      '<b>',
      '</b>',
      '<c p:x="1>\r\n&amp;"/>',
      'é😀',
      '\r\n',
      '\r',
      '&lt;',
      '<!-- - -->',
      '<![CDATA[]]]]>',
      '<?p ?>',
      ' ',
    ],
    ...['<b></b >', 'text', ']', '>', '&', '\x01', '<', '"'],
  );
  const property = fc.property(
    fc.array(piece),
    fc.constantFrom('utf8', 'utf16le'),
    fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 }),
    (pieces, encoding, sizes) => {
      const bytes = Buffer.from(`\uFEFF<?xml version="1.0"?><a xmlns:p="urn:p">${pieces.join('')}</a>\n`, encoding);
      const chunks = [];
      for (let at = 0; at < bytes.length; at += chunks.at(-1).length) {
        chunks.push(bytes.subarray(at, at + sizes[chunks.length % sizes.length]));
      }
      assert.equal(events(chunks), events([bytes]));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('reports a token as soon as it is whole', () => {
  const reader = new XmlReader().write('<a><b x="');
  assert.equal([reader.next(), reader.next()], ['start', 'more']);
  assert.equal([reader.write('1"').next(), reader.write('>').next(), reader.localName], ['more', 'start', 'b']);
});

test.run();

import { readFileSync } from 'node:fs';
import { canonicalize, decodeText, parseXml } from 'soapchain/xml';
import * as assert from 'uvu/assert';
import { suite } from '../support/harness.ts';
import { manifestOf } from './corpus.ts';

const test = suite();
const { entries, fileOf } = manifestOf('c14n', test);

/** The first element with a name, after its ancestors. */
function pathTo(element, name) {
  if (element.namespace === name.namespace && element.localName === name.localName) return [element];
  const below = element.elements().reduce((found, child) => found ?? pathTo(child, name), undefined);
  return below && [element, ...below];
}

if (entries.length > 0) test('has all the vectors', () => assert.is(entries.length, 25));

for (const { name, input, algorithm, inclusivePrefixes, subtree, expected } of entries) {
  test(`${name}: byte for byte`, () => {
    const document = parseXml(decodeText(readFileSync(fileOf(input))));
    const ancestors = subtree ? pathTo(document.root, subtree) : undefined;
    const pieces = [];
    canonicalize(ancestors?.pop() ?? document, (text) => pieces.push(Buffer.from(text)), {
      exclusive: algorithm.includes('exc-c14n'),
      comments: algorithm.endsWith('WithComments'),
      inclusivePrefixes,
      ancestors,
    });
    assert.is(Buffer.concat(pieces).toString('latin1'), readFileSync(fileOf(expected), 'latin1'));
  });
}

test.run();

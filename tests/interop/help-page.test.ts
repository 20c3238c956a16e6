import { defineContract, xs } from 'soapchain';
import { zip } from 'soapchain/zip';
import * as assert from 'uvu/assert';
import { serve, suite } from '../support/harness.ts';
import { openPage, screenshot } from './browser.ts';
import { needing } from './peers.ts';

const test = suite();

const MARKUP = '</textarea><img src=x onerror=alert(1)><script>alert(2)</script>';

const contract = defineContract({
  name: 'Shop',
  namespace: 'urn:shop',
  documentation: `Takes orders. ${MARKUP}`,
  operations: {
    Quote: {
      documentation: `Prices an order.\n${MARKUP}`,
      input: { line: xs.array(xs.object('Line', { size: xs.enum('Size', [MARKUP, 'L']), count: xs.int })) },
      output: { total: xs.decimal, note: xs.string },
      faults: { SoldOut: { until: xs.date } },
    },
    Ping: { documentation: 'Says that the shop is up.' },
  },
});

needing('chromium', test)('makes a call from the keyboard alone, and markup stays text', async () => {
  const handlers = { Quote: ({ line }) => ({ total: line[0].count * 2.5, note: MARKUP }) };
  const { url } = await serve(contract, { handlers, extensions: [zip({ threshold: 0 })], protocols: ['json'] });
  const { page, problems } = await openPage();
  await page.goto(url);
  assert.match(await page.innerText('main'), `Takes orders. ${MARKUP}`);
  await screenshot(page, 'help-overview');

  for (const key of ['Tab', 'Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
  await page.waitForURL(/op=Quote/);
  assert.match(
    await page.innerText('main'),
    /Prices an order.*onerror.*wire.*zip high -100.*handler.*count\txs:int.*SoldOut/s,
  );
  for (const key of ['Tab', 'Enter', 'Tab', 'Tab', 'Tab', 'ArrowDown', 'Shift+Tab', 'Enter'])
    await page.keyboard.press(key);
  await page.waitForSelector('output:has-text("HTTP 200")');
  assert.match(await page.innerText('#reply'), /2003\/05.*<total>2\.5<\/total>.*&lt;img src=x/s);
  assert.equal([await page.locator('img').count(), await page.locator('script').count(), problems], [0, 1, []]);
  await screenshot(page, 'help-operation');
});

test.run();

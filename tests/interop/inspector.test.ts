import path from 'node:path';
import { authHeader } from 'soapchain/auth';
import { trace } from 'soapchain/trace';
import { zip } from 'soapchain/zip';
import * as assert from 'uvu/assert';
import { calculator, handlers } from '../support/calculator.ts';
import { serving } from '../support/command.ts';
import { connect, pair, post, rejection, serve, suite } from '../support/harness.ts';
import { openPage, screenshot } from './browser.ts';
import { needing, scratchFolder } from './peers.ts';

const test = suite();

const MARKUP = '<img src=x onerror=alert(1)>';
const importers = [zip({ threshold: 0 }), authHeader({ credentials: { username: 'shop', password: 'hunter2' } })];
const chain = () => [zip({ threshold: 0 }), authHeader({ verify: () => true })];

needing('chromium', test)('shows calls as they reach a trace file, with markup as text', async () => {
  const file = path.join(scratchFolder(), 'calls.jsonl');
  const { client } = await pair(calculator, { handlers, extensions: [...chain(), trace({ file })] }, { importers });
  const { url } = await serving(['inspect', file]);
  const { page, problems } = await openPage();
  await page.goto(url);
  await rejection(client.call.Divide({ a: 1, b: 0 }));
  await client.call.Echo({ text: MARKUP }, { headers: [{ xml: '<img src="x" onerror="alert(2)"/>' }] });
  await page.click('nav button:has-text("Echo")');
  assert.match(await page.innerText('nav'), /Echo\s+success.*Divide\s+fault/s);
  assert.match(
    await page.innerText('main'),
    /zip chainStream.*authHeader.*handler.*<img src="x".*\[redacted\].*&lt;img/s,
  );
  assert.equal([await page.locator('img').count(), problems], [0, []]);
  await screenshot(page, 'inspector');
});

needing('chromium', test)('records what passes its proxy, and answers only to a loopback name', async () => {
  const service = await serve(calculator, { handlers, extensions: chain() });
  const { url, proxy } = await serving(['inspect', '--proxy', service.url]);
  const { page } = await openPage();
  await page.goto(url);
  assert.equal(await (await connect(`${proxy}?wsdl`, { importers })).call.Add({ a: 1, b: 2 }), { sum: 3 });
  await page.click('nav button:has-text("Add")');
  assert.match(await page.innerText('main'), /\[redacted\].*<sum>3<\/sum>/s);
  for (const address of [url, proxy]) assert.is((await post(address, '', { host: 'elsewhere' })).status, 403);
});

test.run();

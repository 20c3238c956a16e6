import { build } from 'esbuild';
import { createService } from 'soapchain';
import { zip } from 'soapchain/zip';
import * as assert from 'uvu/assert';
import { calculator, handlers } from '../support/calculator.ts';
import { listen, suite } from '../support/harness.ts';
import { openPage } from './browser.ts';
import { driver, needing } from './peers.ts';

const test = suite();

const PROGRAM = `
import { createClient } from 'soapchain';
import { zip } from 'soapchain/zip';

const client = await createClient(new URL('/soap?wsdl', location), { importers: [zip({ threshold: 0 })] });
const text = 'Привет '.repeat(5000);
const fault = await client.call.Divide({ a: 1, b: 0 }).catch((error) => error);
document.body.append([(await client.call.Echo({ text })).text === text, fault.detail.DivideByZero.dividend].join());`;

for (const mode of ['http', 'body']) {
  needing('chromium', test)(
    `a bundled client with zip in ${mode} mode calls from Chromium, where eval is banned`,
    async () => {
      const stdin = { contents: PROGRAM, resolveDir: driver('.') };
      const { outputFiles } = await build({ stdin, bundle: true, format: 'esm', write: false, tsconfigRaw: '{}' });
      const service = await createService(calculator, { handlers, extensions: [zip({ mode })] });
      const sizes = [];
      const origin = await listen((request, response) => {
        if (request.method === 'POST') sizes.push(Number(request.headers['content-length']));
        if (request.url.startsWith('/soap')) return service.listener(request, response);
        const [type, body] =
          request.url === '/app.js'
            ? ['javascript', outputFiles[0].text]
            : ['html', '<body><script type="module" src="app.js"></script>'];
        response
          .writeHead(200, {
            'content-type': `text/${type}; charset=utf-8`,
            'content-security-policy': "default-src 'self'",
          })
          .end(body);
      });
      const { page, problems } = await openPage();
      await page.goto(origin);
      await page
        .getByText(',')
        .waitFor()
        .catch(() => {});
      assert.equal([problems, await page.innerText('body')], [[], 'true,1']);
      assert.ok(sizes.length === 2 && sizes[1] < 2000);
    },
  );
}

test.run();

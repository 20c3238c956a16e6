import { spawnSync } from 'node:child_process';
import path from 'node:path';
import * as assert from 'uvu/assert';
import { folder, ROOT } from '../support/folder.ts';
import { suite } from '../support/harness.ts';

const test = suite();

const run = (script, argument, env = {}) =>
  spawnSync(process.execPath, [`.ci/${script}`, argument], {
    cwd: ROOT,
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });

test('the import check fails an import that goes against the table', () => {
  const at = folder({
    'packages/client/src/a.ts': "import { createService } from '@soapchain/server';",
    'packages/zip/src/a.ts': "import { Chains } from '@soapchain/core/internal';",
    'packages/xml/src/a.ts': "import fs from 'node:fs';\nexport * from '../../core/src/index.ts';",
    'packages/stranger/src/a.ts': '',
  });
  const { status, stderr } = run('check-imports.mjs', at);
  assert.is(status, 1);
  for (const why of [
    'client may not import',
    'only the public API',
    'may need Node',
    'leaves the package',
    'has no rule',
  ]) {
    assert.match(stderr, why);
  }
});

test('the runner fails a test that never settles, and a skip in CI', () => {
  const uvu = `import { test } from ${JSON.stringify(path.join(ROOT, 'node_modules/uvu/dist/index.mjs'))};`;
  const at = folder(
    {
      'hang.test.ts': `${uvu} test('hangs', () => new Promise(() => {})); test.run();`,
      'skip.test.ts': `${uvu} test('runs', () => {}); test.skip('skipped', () => {}); test.run();`,
    },
    { linked: true },
  );
  const { status, stdout } = run('test.mjs', at, { CI: 'true' });
  assert.is(status, 1);
  assert.match(stdout, /1 passed, 2 failed\n$/);
});

test.run();

// Runs the code in the manual. The `ts` blocks of a page are one program, and `// → text` is a line that it must print.
// A block with `title="name"` is a file beside that program, and the soapchain commands in `sh` blocks run before it.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import * as assert from 'uvu/assert';
import { compile, folder, ROOT } from '../support/folder.ts';
import { freePort, suite } from '../support/harness.ts';

const test = suite();

const read = (file) => fs.readFileSync(path.join(ROOT, file), 'utf8');
const markdownIn = (at) =>
  fs
    .readdirSync(path.join(ROOT, at))
    .filter((name) => name.endsWith('.md'))
    .map((name) => path.join(at, name));
const pages = ['.', 'docs', ...fs.readdirSync(path.join(ROOT, 'packages')).map((name) => `packages/${name}`)].flatMap(
  markdownIn,
);

function run(command, cwd) {
  const env = { ...process.env, PATH: `${path.join(ROOT, 'node_modules/.bin')}${path.delimiter}${process.env.PATH}` };
  const { status, stdout, stderr } = spawnSync(command, { cwd, env, shell: true, encoding: 'utf8', timeout: 120_000 });
  assert.is(status, 0, `${command}\n${stdout}${stderr}`);
  return stdout;
}

for (const page of pages) {
  const blocks = [...read(page).matchAll(/^```(\w+)(?: title="([^"]+)")?\n(.*?)^```$/gms)].map(
    ([, language, title, code]) => ({ language, title, code }),
  );
  const code = (language) =>
    blocks
      .filter((block) => block.language === language && !block.title)
      .map((block) => block.code)
      .join('\n');
  const commands = code('sh').match(/^npx soapchain .*/gm) ?? [];
  if (code('ts') === '' && commands.length === 0) continue;

  test(`the code in ${page} compiles and does what it says`, async () => {
    const files = Object.fromEntries(blocks.filter((block) => block.title).map((block) => [block.title, block.code]));
    const program = code('ts').replaceAll('8080', await freePort());
    const at = folder(
      { 'orders.wsdl': read('benchmarks/orders.wsdl'), ...files, 'page.ts': program },
      { linked: true },
    );
    for (const command of commands)
      run(command.replace('npx soapchain', `node "${path.join(ROOT, 'dist/cli/main.js')}"`), at);
    assert.is(compile(at, 'page.ts'), '');
    const expected = [...program.matchAll(/\/\/ → (.*)/g)].map(([, line]) => `${line}\n`).join('');
    assert.is(run('tsx page.ts', at), expected);
  });
}

test('every link in the manual leads somewhere', () => {
  const anchor = (heading) =>
    heading
      .replace(/^#+ /, '')
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  for (const page of pages) {
    for (const [, file, fragment] of read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)) {
      const target = file ? path.join(path.dirname(page), file) : page;
      assert.ok(fs.existsSync(path.join(ROOT, target)), `${page}: ${file}`);
      if (fragment)
        assert.ok(
          read(target)
            .match(/^#+ .*/gm)
            .map(anchor)
            .includes(fragment),
          `${page}: ${file}#${fragment}`,
        );
    }
  }
});

test('the manual lists every error code', () => {
  const codes = /ErrorCode =([^;]+)/.exec(read('packages/xml/src/error.ts'))[1].match(/[A-Z_]{2,}/g);
  assert.equal(read('docs/errors.md').match(/(?<=^\| `)[A-Z_]+(?=`)/gm), codes);
});

test.run();

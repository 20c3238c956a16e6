// Reads the public API from the built package: the declarations of each entry, and the command's help.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const modules = new Map();

/** The top-level names of a declaration file: each declared there, with its comment, or taken from another. */
function moduleAt(file) {
  if (modules.has(file)) return modules.get(file);
  const module = { declared: new Map(), linked: new Map(), exported: [], stars: [] };
  modules.set(file, module);
  const target = (from) => from?.startsWith('.') && path.join(path.dirname(file), from).replace(/\.js$/, '.d.ts');
  let comment = '';
  for (const statement of fs.readFileSync(file, 'utf8').split(/^(?=[a-z]|\/\*\*)/m)) {
    const [, verb, list, from] = /^(import|export) (?:type )?(?:\{(.*?)\}|\*)(?: from '(.*)')?;/s.exec(statement) ?? [];
    const [, exported, name] =
      /^(export )?(?:declare )?(?:abstract )?(?:function|const|class|interface|type) (\w+)/.exec(statement) ?? [];
    if (verb && list === undefined) module.stars.push(target(from));
    else if (verb) {
      for (const [, original, local = original] of list.matchAll(/(?:type )?(\w+)(?: as (\w+))?/g)) {
        if (target(from)) module.linked.set(local, [target(from), original]);
        if (verb === 'export') module.exported.push(local);
      }
    } else if (name) {
      const earlier = module.declared.get(name) ?? { file, name, comment: '', code: '' };
      const code = earlier.code + statement.replace(/^(export )?(declare )?/, '');
      module.declared.set(name, { ...earlier, comment: earlier.comment + comment, code });
      if (exported) module.exported.push(name);
    }
    comment = statement.startsWith('/**') ? statement : '';
  }
  return module;
}

const exportsOf = (file) => [...moduleAt(file).exported, ...moduleAt(file).stars.flatMap(exportsOf)];

export const withoutComments = (code) => code.replace(/^ *\/\*\*.*?\*\/\n/gms, '');

/** What a name in a file stands for. A constant that has the type of a function stands for that function. */
function declarationOf(file, name) {
  const { declared, linked, stars } = moduleAt(file);
  if (linked.has(name)) return declarationOf(...linked.get(name));
  const own = declared.get(name);
  const alias = /^const \w+: typeof (\w+);/.exec(own?.code)?.[1];
  if (alias) return declarationOf(file, alias);
  return own ?? stars.map((star) => declarationOf(star, name)).find(Boolean);
}

/** Some declarations, and all that they refer to. */
export function reachedFrom(declarations) {
  const reached = new Set(declarations);
  for (const { file, code } of reached) {
    const text = withoutComments(code);
    const named = [...text.matchAll(/\b[A-Z]\w*|(?<=typeof )\w+/g)].map(([word]) => declarationOf(file, word));
    const imported = [...text.matchAll(/import\(['"](\..*?)\.js['"]\)\.(\w+)/g)].map(([, from, word]) =>
      declarationOf(path.join(path.dirname(file), `${from}.d.ts`), word),
    );
    for (const other of [...named, ...imported]) if (other) reached.add(other);
  }
  return [...reached];
}

/** Each entry point, with its declarations by the names that it exports. */
export const entries = Object.entries(JSON.parse(fs.readFileSync('package.json', 'utf8')).exports)
  .filter(([, target]) => target.types)
  .map(([entry, { types }]) => ({
    entry: path.posix.join('soapchain', entry),
    exports: new Map(
      [...new Set(exportsOf(types.require))].sort().map((name) => [name, declarationOf(types.require, name)]),
    ),
  }));

const help = (...args) => execFileSync(process.execPath, ['dist/cli/main.js', ...args, '--help'], { encoding: 'utf8' });

export const commands = [.../^Commands:\n(.*?)\n\n/ms.exec(help())[1].matchAll(/^ {2}(?!help)([a-z]+)/gm)].map(
  ([, name]) => ({
    name,
    help: help(name),
  }),
);

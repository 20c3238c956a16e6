// Writes the API reference, a page for each entry point, from the declarations and their doc comments. Takes the folder.
import fs from 'node:fs';
import path from 'node:path';
import { commands, entries, reachedFrom } from './declarations.mjs';

const folder = process.argv[2] ?? 'reference';
const fileOf = (entry) => `${entry.replace('/', '-')}.md`;
const proseOf = ({ comment }) => comment.replace(/^\/\*\* ?| ?\*\/$|^ \*(?!\/) ?/gm, '').trim();
const summaryOf = (declaration) =>
  /^.*?(?=\.\s|\.$|$)/s.exec(proseOf(declaration))[0].replace(/\s+/g, ' ').replaceAll('|', '\\|');

// A type that is exported nowhere stands on the first page that uses it.
const places = new Map();
for (const { entry, exports } of entries)
  for (const declaration of exports.values()) if (!places.has(declaration)) places.set(declaration, { entry });
for (const { entry, exports } of entries)
  for (const declaration of reachedFrom([...exports.values()]))
    if (!places.has(declaration)) places.set(declaration, { entry, isInner: true });

/** Headings that differ only in case, such as those of `trace` and `Trace`, get a number after the first. */
function headingsOn({ entry, exports }) {
  const inner = [...places].filter(([, place]) => place.isInner && place.entry === entry);
  const seen = new Map();
  return [...exports, ...inner.map(([it]) => [it.name, it]).sort(([a], [b]) => a.localeCompare(b))].map(
    ([name, declaration]) => {
      const lower = name.toLowerCase();
      const count = seen.get(lower) ?? 0;
      seen.set(lower, count + 1);
      return { name, declaration, link: `[${name}](${fileOf(entry)}#${lower}${count > 0 ? `-${count}` : ''})` };
    },
  );
}

const pages = entries.map((it) => ({ ...it, headings: headingsOn(it) }));
const links = new Map(
  pages.toReversed().flatMap(({ headings }) => headings.map(({ declaration, link }) => [declaration, link])),
);

function sectionOf({ name, declaration }) {
  const mentioned = reachedFrom([declaration]).filter(
    (it) => it !== declaration && new RegExp(`\\b${it.name}\\b`).test(declaration.code),
  );
  const code = declaration.code.replace(/import\(['"][^'"]*['"]\)\./g, '').trim();
  return [
    `### ${name}`,
    proseOf(declaration),
    `\`\`\`\`ts\n${code}\n\`\`\`\``,
    mentioned.length > 0 && `See ${mentioned.map((it) => links.get(it)).join(', ')}.`,
  ].filter(Boolean);
}

function write(file, parts) {
  fs.writeFileSync(path.join(folder, file), `${parts.flat().join('\n\n')}\n`);
}

fs.mkdirSync(folder, { recursive: true });
for (const { entry, exports, headings } of pages) {
  const [own, inner] = [headings.slice(0, exports.size), headings.slice(exports.size)];
  write(fileOf(entry), [
    `# ${entry}`,
    [
      '| export | what it is |',
      '| --- | --- |',
      ...own.map(({ link, declaration }) => `| ${link} | ${summaryOf(declaration)} |`),
    ].join('\n'),
    '## What it exports',
    ...own.map(sectionOf),
    ...(inner.length > 0 ? ['## What those refer to', 'These cannot be imported.', ...inner.map(sectionOf)] : []),
  ]);
}
write('command.md', ['# The command', ...commands.map(({ name, help }) => `## ${name}\n\n\`\`\`text\n${help}\`\`\``)]);
write('README.md', [
  '# API reference',
  'These pages are made from the declarations and their comments. Each is for one module that you can import.',
  [...pages.map(({ entry }) => `- [${entry}](${fileOf(entry)})`), '- [The command](command.md)'].join('\n'),
]);

// The only ways in which text from a contract gets into code: as an identifier, a string or a comment.

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

export function quoted(text: string): string {
  const escaped = JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|['\u0085\u2028\u2029]/g, (mark) => {
      if (mark.length === 2) return mark === '\\"' ? '"' : mark;
      return mark === "'" ? "\\'" : `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`;
    });
  return `'${escaped}'`;
}

export const propertyName = (key: string): string => (IDENTIFIER.test(key) ? key : quoted(key));

/** A type's name. It starts with a capital or `_`, so it is no keyword. Rare scripts, which compilers differ on, go. */
export function pascalCase(name: string): string {
  const words =
    name.match(/(?:(?=\p{ID_Continue})[\p{L}\p{Nd}_](?<![\u0530-\u303F\uA000-\uABFF\uD7A4-\u{10FFFF}]))+/gu) ?? [];
  const joined = words.map((word) => word[0].toUpperCase() + word.slice(1)).join('');
  return /^[\p{L}_]/u.test(joined) ? joined : `_${joined}`;
}

/** A doc comment and its line break, or nothing. Neither its end nor a directive to the compiler can be in the text. */
export function comment(...paragraphs: (string | undefined | false)[]): string {
  const text = paragraphs
    .filter(Boolean)
    .join('\n\n')
    .replaceAll('*/', '*\\/')
    .replace(/(?<![\w\\])@(?=[a-z_])/gi, '\\@');
  if (text === '') return '';
  const lines = text.split(/\r\n|[\n\r\u0085\u2028\u2029]/);
  return lines.length === 1
    ? `/** ${text} */\n`
    : `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join('\n')}\n */\n`;
}

export function block(members: readonly string[]): string {
  return members.length === 0 ? '{}' : `{\n${members.join('\n').replace(/^/gm, '  ')}\n}`;
}

export function union(members: readonly string[]): string {
  const distinct = [...new Set(members)];
  const line = distinct.join(' | ') || 'never';
  return line.length <= 100 || distinct.length < 3
    ? line
    : distinct
        .map((member) => `\n| ${member}`)
        .join('')
        .replaceAll('\n', '\n  ');
}

/** Code without its comments, for comparing. */
export const withoutComments = (code: string): string => code.replace(/^\s*(\/\*\*| \*).*\n/gm, '');

const S = '[ \\t\\n]';
const pseudoAttribute = (name: string, value: string): string => `${S}+${name}${S}*=${S}*(?:"${value}"|'${value}')`;

const DECLARATION = new RegExp(
  `^xml${pseudoAttribute('version', '1\\.[0-9]+')}(?:${pseudoAttribute('encoding', '[A-Za-z][\\w.-]*')})?` +
    `(?:${pseudoAttribute('standalone', '(?:yes|no)')})?${S}*$`,
);

/** Whether the text between `<?` and `?>` is an XML declaration (XML 1.0, section 2.8). */
export function isXmlDeclaration(content: string): boolean {
  return DECLARATION.test(content);
}

const CLOSERS: Record<string, string> = { '"': '"', "'": "'", '<!--': '-->', '<?': '?>' };

/** The index after the DOCTYPE that starts at `start`, or -1 if the text ends first. Nothing in it is interpreted. */
export function endOfDoctype(text: string, start: number): number {
  const marks = /["'[\]>]|<!--|<\?/g;
  marks.lastIndex = start;
  let inSubset = false;
  for (let mark = marks.exec(text); mark !== null; mark = marks.exec(text)) {
    const closer = CLOSERS[mark[0]];
    if (closer !== undefined) {
      const end = text.indexOf(closer, marks.lastIndex);
      if (end < 0) return -1;
      marks.lastIndex = end + closer.length;
    } else if (mark[0] !== '>') inSubset = mark[0] === '[';
    else if (!inSubset) return marks.lastIndex;
  }
  return -1;
}

import { readFile } from 'node:fs/promises';
import { defineExtension, type Extension, type Placement, SoapchainError } from '@soapchain/core';
import { decodeText, parseXml, type XmlElement } from '@soapchain/xml';

interface Texts {
  service?: string | undefined;
  readonly operations: Map<string, string>;
}

function fromMarkdown(markdown: string): Texts {
  const [head, ...sections] = markdown.replace(/\r\n?/g, '\n').split(/^## +/m);
  const entries = sections
    .map((section) => section.split(/\n(.*)/s))
    .map(([title, text = '']) => [title.replaceAll('`', '').trim(), text.trim()] as const);
  return { service: head.replace(/^\s*# .*/, '').trim() || undefined, operations: new Map(entries) };
}

const allText = (element: XmlElement): string =>
  element.children
    .map((child) =>
      typeof child === 'string'
        ? child
        : child.kind === 'element'
          ? allText(child) || (child.attribute('name') ?? child.attribute('cref')?.replace(/^.*[.:]/, '') ?? '')
          : '',
    )
    .join('');

/** What the C# compiler writes for `/doc`. The class that has the service's name describes the service. */
function fromCompilerXml(root: XmlElement, serviceName: string): Texts {
  const texts: Texts = { operations: new Map() };
  for (const member of root.element('', 'members')?.elements() ?? []) {
    const [kind, path = ''] = (member.attribute('name') ?? '').replace(/\(.*/, '').split(':');
    const [name, owner] = path.split('.').reverse();
    const summary = member.element('', 'summary');
    const text = summary && allText(summary).replace(/\s+/g, ' ').trim();
    if (text && kind === 'T' && name === serviceName) texts.service = text;
    if (text && kind === 'M' && (owner === serviceName || !texts.operations.has(name)))
      texts.operations.set(name, text);
  }
  return texts;
}

async function read(file: string | URL, serviceName: string): Promise<Texts> {
  try {
    const bytes = await readFile(file);
    return /\.xml$/i.test(String(file))
      ? fromCompilerXml(parseXml(bytes, { tolerant: true }).root, serviceName)
      : fromMarkdown(decodeText(bytes));
  } catch (cause) {
    throw new SoapchainError('INVALID_OPTION', `documentation: cannot read ${file}: ${(cause as Error).message}`, {
      cause,
    });
  }
}

const reflector = defineExtension<(serviceName: string) => Promise<Texts>>({
  name: 'documentation',
  wsdl: {
    async reflect(context, texts) {
      const text = (await texts(context.contract.name)).operations.get(context.operation.name);
      if (text) context.setDocumentation(text);
    },
    async reflectDescription(context, texts) {
      const { service } = await texts(context.contract.name);
      if (service) context.setDocumentation(service);
    },
  },
});

/**
 * Documents a service from a file: Markdown with a `## Name` section for each operation, or the `.xml` of the C#
 * compiler's documentation comments.
 */
export function documentation({ file }: { file: string | URL }, placement?: Placement): Extension {
  let texts: Promise<Texts> | undefined;
  return reflector((serviceName) => {
    texts ??= read(file, serviceName);
    return texts;
  }, placement);
}

import { DISCO, publish } from '@soapchain/wsdl/internal';
import { escapeAttribute, XML_DECLARATION } from '@soapchain/xml/internal';
import { type HelpOption, serveHelp } from './help/serve.ts';
import { type HttpExchange, replyText } from './http.ts';
import type { Protocol } from './plain-calls.ts';
import type { SelfDescription } from './self-description.ts';
import type { Site } from './site.ts';

export interface Presentation {
  readonly publicUrl: string | undefined;
  readonly helpPage: HelpOption;
  readonly protocols: readonly Protocol[];
}

function disco({ ports }: SelfDescription, address: string): string {
  const at = escapeAttribute(address);
  const bindings = ports.map(({ binding: { namespace, name } }) => {
    const reference = namespace ? `xmlns:b="${escapeAttribute(namespace)}" binding="b:` : 'binding="';
    return `<soap xmlns="${DISCO}soap/" address="${at}" ${reference}${escapeAttribute(name)}"/>`;
  });
  const contract = `<contractRef xmlns="${DISCO}scl/" ref="${at.split('?')[0]}?wsdl" docRef="${at}"/>`;
  return `${XML_DECLARATION}<discovery xmlns="${DISCO}">${contract}${bindings.join('')}</discovery>`;
}

/** Answers a request that is no call: with the WSDL or one of its imports, with DISCO, or with the help page. */
export async function describe(site: Site, http: HttpExchange, presentation: Presentation): Promise<void> {
  const { contract, ports } = site.published;
  const [path, query = ''] = http.url.split('?');
  const reads = http.method === 'GET' || http.method === 'HEAD';
  const wanted = query
    .toLowerCase()
    .split('&')
    .find((parameter) => /^(wsdl|xsd|disco)(=|$)/.test(parameter))
    ?.replace(/=$/, '');
  const address = presentation.publicUrl ?? http.origin() + path.replace(/^https?:\/\/[^/]*/i, '');
  if (reads && wanted !== undefined) {
    const document = wanted === 'disco' ? disco(site.published, address) : publish(contract, ports, address, wanted);
    if (document === undefined) replyText(http, 404, `${contract.name} has no such document.`);
    else http.reply(200, { 'content-type': 'text/xml; charset=utf-8' }, document);
  } else if (reads && presentation.helpPage !== false && /^(op=[^&]*)?$/.test(query)) {
    await serveHelp(site, http, presentation, address, new URLSearchParams(query).get('op') ?? undefined);
  } else
    replyText(http, 405, `${contract.name} is a SOAP service. POST to call it, or GET ?wsdl for its contract.`, {
      allow: 'POST',
    });
}

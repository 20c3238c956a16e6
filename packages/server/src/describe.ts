import type { Port } from '@soapchain/wsdl';
import { publish } from '@soapchain/wsdl/internal';
import { type HttpExchange, replyText } from './http.ts';
import type { Site } from './site.ts';

/** Answers a request that is not a POST: with the WSDL or one of its imports, or else with where to find them. */
export function describe(site: Site, http: HttpExchange, publicUrl: string | undefined): void {
  const { contract } = site.endpoint;
  const [path, query = ''] = http.url.split('?');
  const wanted = query
    .toLowerCase()
    .split('&')
    .find((parameter) => /^(wsdl|xsd)(=|$)/.test(parameter));
  if ((http.method !== 'GET' && http.method !== 'HEAD') || wanted === undefined) {
    const text = `${contract.name} is a SOAP service. POST to call it, or GET ?wsdl for its contract.`;
    replyText(http, 405, text, { allow: 'POST' });
    return;
  }
  const ports: Port[] = Object.values(site.routers).map((router) => router.port);
  const address = publicUrl ?? http.origin() + path.replace(/^https?:\/\/[^/]*/i, '');
  const document = publish(contract, ports, address, wanted.replace(/=$/, ''));
  if (document === undefined) replyText(http, 404, `${contract.name} has no such document.`);
  else http.reply(200, { 'content-type': 'text/xml; charset=utf-8' }, document);
}

// The echo workload: the server decodes an order and encodes it back.
import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { parseXml } from 'soapchain/xml';

export const ordersWsdl = fileURLToPath(new URL('orders.wsdl', import.meta.url));

export const SIZES = { '1 KB': 6, '100 KB': 800 };

export function order(lineCount) {
  const Line = Array.from({ length: lineCount }, (_, i) => ({
    Sku: `SKU-${i}`,
    Description: `Widget & gadget no ${(i * 7919) % 1000}`,
    Quantity: i,
    Price: (i * 1.37).toFixed(2),
  }));
  return { Id: 9007199254740993n, Placed: '2026-01-02T03:04:05Z', Lines: { Line } };
}

export function echoRequest(lineCount) {
  const { Id, Placed, Lines } = order(lineCount);
  const tag = ([name, value]) => `<${name}>${String(value).replace('&', '&amp;')}</${name}>`;
  const lines = Lines.Line.map((line) => `<Line>${Object.entries(line).map(tag).join('')}</Line>`).join('');
  const body =
    '<?xml version="1.0" encoding="utf-8"?><s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>' +
    `<Echo xmlns="urn:orders"><order><Id>${Id}</Id><Placed>${Placed}</Placed><Lines>${lines}</Lines></order></Echo>` +
    '</s:Body></s:Envelope>';
  return { headers: { 'content-type': 'text/xml; charset=utf-8', soapaction: '"urn:orders/Echo"' }, body };
}

/** Fails unless a reply holds every line of the order. Returns whether the 64-bit id and the prices kept their digits. */
export function checkEcho(reply, lineCount) {
  const find = (element, name) =>
    element.localName === name ? [element] : element.elements().flatMap((child) => find(child, name));
  const { root } = parseXml(reply);
  const sent = order(lineCount);
  const lines = find(root, 'Line').map((line) =>
    Object.fromEntries(line.elements().map((it) => [it.localName, it.text])),
  );
  const comparable = ({ Sku, Description, Quantity, Price }) => [Sku, Description, Number(Quantity), Number(Price)];
  assert.deepEqual(lines.map(comparable), sent.Lines.Line.map(comparable));
  return (
    find(root, 'Id')[0].text === String(sent.Id) && lines.every(({ Price }, i) => Price === sent.Lines.Line[i].Price)
  );
}

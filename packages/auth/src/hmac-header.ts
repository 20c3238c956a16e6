import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import {
  type Call,
  checkOptions,
  defineExtension,
  type Extension,
  type Hooks,
  memoryStore,
  type Placement,
  type Store,
} from '@soapchain/core';
import { defineFormat } from '@soapchain/wsdl';
import { canonicalize, parseXml, XmlElement } from '@soapchain/xml';
import { AUTH, checkEnd, PLACEMENT, refused } from './refusals.ts';

type Secret = string | Uint8Array;

export interface HmacHeaderOptions {
  /** On a client. */
  key?: { id: string; secret: Secret } | undefined;
  /** On a service. Undefined refuses. The principal is `{ keyId }`. */
  secretOf?(keyId: string, call: Call): Secret | undefined | Promise<Secret | undefined>;
  /** How many seconds a request's time may be off, either way; by default 300. */
  window?: number;
  /** The replay cache. By default, one in memory. */
  store?: Store;
}

const format = defineFormat({ namespace: AUTH, prefix: 'auth', name: 'hmac', points: ['bindingOperation'] });
const FIELDS = ['KeyId', 'Created', 'Nonce', 'Prefixes'];

/** Over the fields, every other header but WS-Security's, and the content of the Body; the manual has the exact form. */
function macOf(root: XmlElement, fields: readonly string[], secret: Secret): Buffer {
  const hmac = createHmac('sha256', secret).update(JSON.stringify(fields));
  const options = { exclusive: true, inclusivePrefixes: fields[3].split(' ').filter(Boolean) };
  let budget = 2 ** 28;
  const write = (text: string) => {
    budget -= text.length;
    if (budget < 0) throw refused();
    hmac.update(text);
  };
  for (const part of root.elements()) {
    const signed = part
      .elements()
      .filter(
        ({ namespace, localName }) =>
          part.localName === 'Body' ||
          !(namespace === AUTH || (localName === 'Security' && namespace.includes('wssecurity'))),
      );
    if (part.localName === 'Body') write('\0');
    for (const element of signed) canonicalize(element, write, options);
  }
  return hmac.digest();
}

function clientHooks({ id, secret }: NonNullable<HmacHeaderOptions['key']>): Hooks {
  return {
    async afterSerialize(request) {
      const document = parseXml(await request.body.text());
      const { root } = document;
      const prefixes = [...(root.declarations?.keys() ?? [])].filter((prefix) => prefix !== root.prefix);
      const fields = [id, new Date().toISOString(), randomBytes(16).toString('base64url'), prefixes.join(' ')];
      const values = [...fields, macOf(root, fields, secret).toString('base64')];
      const element = (name: string, children: XmlElement['children']) =>
        Object.assign(new XmlElement(AUTH, name), { children });
      if (!root.element(root.namespace, 'Header'))
        root.children.unshift(new XmlElement(root.namespace, 'Header', root.prefix));
      root.element(root.namespace, 'Header')?.children.push(
        element(
          'Hmac',
          [...FIELDS, 'Mac'].map((name, i) => element(name, [values[i]])),
        ),
      );
      request.body = document;
    },
  };
}

function serverHooks({ secretOf, window = 300, store }: HmacHeaderOptions & { store: Store }, call: Call): Hooks {
  return {
    async beforeDeserialize({ body }) {
      const { root } = await body.document();
      const headers = root.element(root.namespace, 'Header')?.elements(AUTH) ?? [];
      if (headers.length !== 1) throw refused();
      const [keyId, created, nonce, prefixes, mac] = [...FIELDS, 'Mac'].map(
        (name) => headers[0].element(AUTH, name)?.text ?? '',
      );
      const time = Date.parse(created);
      const isFresh = () => Math.abs(Date.now() - time) < window * 1000;
      const secret = isFresh() ? await secretOf?.(keyId, call) : undefined;
      const given = Buffer.from(mac, 'base64');
      if (
        !secret ||
        given.length !== 32 ||
        !timingSafeEqual(given, macOf(root, [keyId, created, nonce, prefixes], secret))
      )
        throw refused();
      if (
        !(await store.add(`hmac:${given.toString('base64url')}`, '', time + window * 1000 - Date.now())) ||
        !isFresh()
      )
        throw refused();
      call.principal = { keyId };
    },
  };
}

const define = defineExtension({
  name: 'hmacHeader',
  ...PLACEMENT,
  layer: 'xml',
  understands: [{ namespace: AUTH, name: 'Hmac' }],
  wsdl: {
    reflect: (context) => context.add(format, {}, { required: true }),
    import(context, options: HmacHeaderOptions & { store: Store }) {
      if (!context.find(format)) return undefined;
      context.need('key', 'the service asks for an HMAC');
      return options;
    },
  },
  getInitializer({ side }, options: HmacHeaderOptions & { store: Store }) {
    checkEnd('hmacHeader', side, { client: ['key', options.key], server: ['secretOf', options.secretOf] });
    return options;
  },
  initialize: (options, call) =>
    call.side === 'server' ? serverHooks(options, call) : options.key && clientHooks(options.key),
});

/** Signs each request with a shared secret, which is never sent. A service takes each request once. */
export function hmacHeader(options: HmacHeaderOptions, placement?: Placement): Extension {
  checkOptions(options, ['key', 'secretOf', 'window', 'store'], 'hmacHeader');
  return define({ ...options, store: options.store ?? memoryStore() }, placement);
}

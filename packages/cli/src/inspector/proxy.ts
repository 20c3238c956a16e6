import { randomBytes } from 'node:crypto';
import http from 'node:http';
import https from 'node:https';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import type { TraceEvent } from '@soapchain/trace';
import { Capture, Redactor } from '@soapchain/trace/internal';

const CAPTURED = 256 * 1024;

const withoutHops = ({
  connection: _a,
  'keep-alive': _b,
  host: _c,
  upgrade: _d,
  ...headers
}: http.IncomingHttpHeaders) => headers;

function eventOf(
  url: string,
  sent: Capture,
  received: Capture | undefined,
  status: number | undefined,
  error: unknown,
  redact: readonly string[],
) {
  const redactor = new Redactor(redact);
  const [request, reply] = [sent, received].map((capture) => capture?.describe(redactor));
  for (const message of [request, reply])
    if (message?.body) message.body = redactor.scrub(message.body, message.truncated);
  const firstIn = (body = '') => /<(?:[\w.-]+:)?Body[^>]*>\s*<(?:[\w.-]+:)?([^\s/>]+)/.exec(body)?.[1];
  const { code = 'TRANSPORT', message = '' } = (error ?? {}) as NodeJS.ErrnoException;
  return {
    operation: firstIn(request?.body) ?? redactor.url(url),
    status: error || (status ?? 0) >= 400 ? (firstIn(reply?.body) === 'Fault' ? 'fault' : 'error') : 'success',
    error: error ? { code, message } : undefined,
    request: request && { url: redactor.url(url), ...request },
    reply: reply && { status, ...reply },
  } satisfies Partial<TraceEvent>;
}

/** Passes every request on to one origin and records it. A WSDL's addresses are changed to the proxy's own. */
export function recordingProxy(
  target: URL,
  redact: readonly string[],
  emit: (event: TraceEvent) => void,
): http.RequestListener {
  return async (incoming, outgoing) => {
    const [time, start] = [new Date().toISOString(), performance.now()];
    const given = incoming.url?.startsWith('/') ? incoming.url : '/';
    const path = /^\/(\?|$)/.test(given) ? target.pathname + (given.slice(1) || target.search) : given;
    const isRead = incoming.method === 'GET';
    const headers = { ...withoutHops(incoming.headers), ...(isRead && { 'accept-encoding': 'identity' }) };
    const sent = new Capture(headers, CAPTURED);
    let received: Capture | undefined;
    let status: number | undefined;
    let failure: unknown;
    try {
      const request = (target.protocol === 'https:' ? https : http).request(target.origin, {
        method: incoming.method,
        path,
        headers,
      });
      outgoing.on('close', () => outgoing.writableEnded || request.destroy());
      const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
        request.on('response', resolve).on('error', reject);
        pipeline(sent.tap(incoming.iterator({ destroyOnReturn: false })), request).catch(reject);
      });
      status = response.statusCode as number;
      received = new Capture(response.headers, CAPTURED);
      if (isRead && /xml/.test(response.headers['content-type'] ?? '')) {
        const text = (await buffer(received.tap(response)))
          .toString('latin1')
          .replace(/((?:location|Location|ref|address)=["'])([^"']*)/g, (whole, lead: string, url: string) =>
            url.startsWith(`${target.origin}/`)
              ? `${lead}http://127.0.0.1:${incoming.socket.localPort}${url.slice(target.origin.length)}`
              : whole,
          );
        const { 'content-length': _, ...rest } = withoutHops(response.headers);
        outgoing.writeHead(status, rest).end(text, 'latin1');
      } else await pipeline(received.tap(response), outgoing.writeHead(status, withoutHops(response.headers)));
    } catch (error) {
      failure = error;
      if (outgoing.headersSent) outgoing.destroy();
      else outgoing.writeHead(502, { 'content-type': 'text/plain' }).end(`The proxy cannot reach ${target.origin}\n`);
    }
    const duration = performance.now() - start;
    emit({
      format: 1,
      id: randomBytes(8).toString('hex'),
      side: 'proxy',
      time,
      duration,
      timings: [{ step: 'send', start: 0, duration }],
      ...eventOf(path, sent, received, status, failure, redact),
    });
  };
}

import type { Context, SpanContext } from '@opentelemetry/api';
import { defineExtension, type Extension, type Placement, SoapchainError } from '@soapchain/core';

async function load() {
  const api = await import('@opentelemetry/api').catch((cause) => {
    throw new SoapchainError('INVALID_OPTION', 'opentelemetry: install @opentelemetry/api, which is an optional peer', {
      cause,
    });
  });
  const meter = api.metrics.getMeter('soapchain');
  const histogram = (side: string) =>
    meter.createHistogram(`rpc.${side}.duration`, { unit: 'ms', description: 'How long SOAP calls take' });
  return {
    api,
    tracer: api.trace.getTracer('soapchain'),
    durations: { client: histogram('client'), server: histogram('server') },
  };
}

function parentIn(traceparent: unknown): SpanContext | undefined {
  const [, traceId, spanId, flags] = /^00-([\da-f]{32})-([\da-f]{16})-([\da-f]{2})$/.exec(String(traceparent)) ?? [];
  return traceId === undefined
    ? undefined
    : { traceId, spanId, traceFlags: Number.parseInt(flags, 16), isRemote: true };
}

const define = defineExtension({
  name: 'opentelemetry',
  group: 'high',
  priority: -900,
  getInitializer: load,
  initialize({ api, tracer, durations }, call) {
    const start = performance.now();
    const { side, contract, request } = call;
    let parent: Context = api.context.active();
    if (side === 'server') {
      // `traceparent` holds whether or not a propagator has been set up.
      const remote = api.trace.getSpan(parent) ? undefined : parentIn(request.http.headers.traceparent);
      parent = remote
        ? api.propagation.extract(api.trace.setSpanContext(parent, remote), request.http.headers)
        : parent;
    }
    const span = tracer.startSpan(
      contract.name,
      { kind: side === 'client' ? api.SpanKind.CLIENT : api.SpanKind.SERVER },
      parent,
    );
    const context = api.trace.setSpan(parent, span);
    return {
      around: (next) => api.context.with(context, next),
      beforeSerialize({ http }) {
        const own = span.spanContext();
        if (side === 'server' || !api.isSpanContextValid(own)) return;
        http.headers.traceparent = `00-${own.traceId}-${own.spanId}-${own.traceFlags.toString(16).padStart(2, '0')}`;
        api.propagation.inject(context, http.headers);
      },
      // Only codes are recorded, since a message may quote a secret.
      finish({ status, fault, error }) {
        const failure =
          status === 'success'
            ? undefined
            : String((error as SoapchainError | undefined)?.code ?? fault?.code ?? status);
        const attributes = {
          'rpc.system': 'soap',
          'rpc.service': contract.name,
          'rpc.method': call.operation?.name,
          'error.type': failure,
        };
        span.updateName(`${contract.name}/${call.operation?.name ?? 'unknown'}`).setAttributes(attributes);
        if (failure) span.setStatus({ code: api.SpanStatusCode.ERROR });
        span.end();
        durations[side].record(performance.now() - start, attributes);
      },
    };
  },
});

/** A span and a duration for each call, linked across the wire by `traceparent`. It needs `@opentelemetry/api`. */
export function opentelemetry(options?: undefined, placement?: Placement): Extension {
  return define(options, placement);
}

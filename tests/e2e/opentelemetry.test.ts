import { metrics, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics';
import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-base';
import { opentelemetry } from 'soapchain/trace';
import * as assert from 'uvu/assert';
import { calculator, handlers } from '../support/calculator.ts';
import { pair, rejection, suite, until } from '../support/harness.ts';

const test = suite();

test("a server's span is the child of its client's, and durations are counted by outcome", async () => {
  const exporter = new InMemorySpanExporter();
  const reader = new (class extends MetricReader {})();
  trace.setGlobalTracerProvider(new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }));
  metrics.setGlobalMeterProvider(new MeterProvider({ readers: [reader] }));
  const extensions = [opentelemetry()];
  const { client } = await pair(calculator, { handlers, extensions }, { extensions });
  await client.call.Add({ a: 1, b: 2 });
  await rejection(client.call.Divide({ a: 1, b: 0 }));
  await until(() => exporter.getFinishedSpans().length === 4);

  const span = (name, kind) => exporter.getFinishedSpans().find((it) => it.name === name && it.kind === kind);
  const [outer, inner] = [span('Calculator/Add', SpanKind.CLIENT), span('Calculator/Add', SpanKind.SERVER)];
  assert.is(inner.spanContext().traceId, outer.spanContext().traceId);
  assert.is(inner.parentSpanContext.spanId, outer.spanContext().spanId);
  assert.is(span('Calculator/Divide', SpanKind.CLIENT).status.code, SpanStatusCode.ERROR);
  const [scope] = (await reader.collect()).resourceMetrics.scopeMetrics;
  assert.equal(
    scope.metrics.map(({ descriptor, dataPoints }) => [
      descriptor.name,
      ...dataPoints.map((it) => it.attributes['error.type']),
    ]),
    ['client', 'server'].map((side) => [`rpc.${side}.duration`, undefined, 'Client']),
  );
});

test.run();

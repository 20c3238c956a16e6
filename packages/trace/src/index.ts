export type { TracedMessage, TraceEvent } from './event.ts';
export { opentelemetry } from './opentelemetry.ts';
export { consoleSink, fileSink, lastCalls, loggerSink, type Sink } from './sinks.ts';
export { type Trace, type TraceOptions, trace } from './trace.ts';

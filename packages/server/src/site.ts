import type { Chains, Endpoint } from '@soapchain/core/internal';
import type { SoapVersion } from '@soapchain/wsdl';
import type { ServerCall } from './handler.ts';
import type { Router } from './router.ts';

/** All that a service knows before any request. */
export interface Site {
  readonly endpoint: Endpoint;
  readonly chains: Chains;
  readonly routers: Partial<Record<SoapVersion, Router>>;
  readonly handlers: ReadonlyMap<string, (input: unknown, call: ServerCall) => unknown>;
}

import { xs } from '@soapchain/schema';
import { defineFormat } from '@soapchain/wsdl';

/** Says that an operation takes compressed messages, and how. */
export const compression = defineFormat({
  namespace: 'urn:soapchain:zip',
  prefix: 'zip',
  name: 'compression',
  points: ['bindingOperation'],
  content: { mode: xs.attribute(xs.enum('Mode', ['http', 'body'])) },
});

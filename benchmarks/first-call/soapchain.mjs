import { createClient } from 'soapchain';
import { report } from './report.mjs';

const { wsdl, endpoint, operation, input } = JSON.parse(process.argv[2]);
const client = await createClient(wsdl, { endpoint });
const value = await client.call[operation](input);
await client.close();
report(value);

import { createClient } from 'soapchain';

const { wsdl, endpoint, operation, input } = JSON.parse(process.argv[2]);
const client = await createClient(wsdl, { endpoint });
const value = await client.call[operation](input);
await client.close();
console.log(JSON.stringify({ value, kilobytes: process.resourceUsage().maxRSS }));

import soap from 'soap';
import { report } from './report.mjs';

const { wsdl, endpoint, operation, input } = JSON.parse(process.argv[2]);
const client = await soap.createClientAsync(wsdl, { endpoint });
const [value] = await client[`${operation}Async`](input);
report(value);

import soap from 'soap';

const { wsdl, endpoint, operation, input } = JSON.parse(process.argv[2]);
const client = await soap.createClientAsync(wsdl, { endpoint });
const [value] = await client[`${operation}Async`](input);
console.log(JSON.stringify({ value, kilobytes: process.resourceUsage().maxRSS }));

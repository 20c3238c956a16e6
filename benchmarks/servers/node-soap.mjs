import { readFileSync } from 'node:fs';
import http from 'node:http';
import soap from 'soap';
import { announce } from './announce.mjs';

// It repeats xsi:type without declaring the prefix.
const attributes = { 'xmlns:xsi': 'http://www.w3.org/2001/XMLSchema-instance' };
const port = { Echo: ({ order }) => ({ EchoResult: { ...order, attributes } }) };
const services = { Orders: { OrdersSoap: port, OrdersSoap12: port } };
// It would read a Date, and write that as an empty element.
const customDeserializer = { dateTime: String };
const server = http.createServer();
const xml = readFileSync(process.argv[2], 'utf8');
await announce(
  server,
  () =>
    new Promise((callback) => soap.listen(server, { path: '/orders', services, xml, customDeserializer, callback })),
);

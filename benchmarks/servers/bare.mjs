// The limit: node:http sending the bytes back, with no XML.
import http from 'node:http';
import { announce } from './announce.mjs';

await announce(
  http.createServer((request, response) => {
    const chunks = [];
    request.on('data', (chunk) => chunks.push(chunk));
    request.on('end', () => {
      const body = Buffer.concat(chunks);
      response.writeHead(200, { 'content-type': 'text/xml; charset=utf-8', 'content-length': body.length }).end(body);
    });
  }),
);

// Calls a second of clients, against a server that gives a fixed reply.
import { once } from 'node:events';
import http from 'node:http';
import { node, start } from '../measure/processes.mjs';
import { table } from '../measure/report.mjs';
import { inTurns, median, ratios } from '../measure/rounds.mjs';
import { checkEcho, replyOf, WORKLOADS, WSDLS } from '../workloads/echo.mjs';

const NAMES = ['node-soap', 'strong-soap', 'soapchain', 'node:http, no XML'];

async function compare(workload, settings) {
  const reply = Buffer.from(replyOf(workload));
  let latest;
  const server = http.createServer({ keepAliveTimeout: 0 }, (request, response) => {
    const chunks = [];
    request.on('data', (chunk) => chunks.push(chunk));
    request.on('end', () => {
      latest = chunks;
      response.writeHead(200, { 'content-type': 'text/xml; charset=utf-8', 'content-length': reply.length }).end(reply);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const endpoint = `http://127.0.0.1:${server.address().port}/`;
  const clients = [];
  try {
    for (const name of NAMES) {
      clients.push(await start(node('clients/caller.mjs', name, WSDLS[workload.contract], endpoint)));
      // It has decoded the reply and encoded it again, so its last request proves both.
      checkEcho(Buffer.concat(latest), workload);
    }
    const { connections } = workload;
    const rates = await inTurns(
      clients.map((client) => (milliseconds) => client.alone(() => client.ask({ milliseconds, connections }))),
      settings,
    );
    return NAMES.map((client, i) => ({
      client,
      'calls a second': median(rates[i]),
      '× node-soap': ratios(rates[i], rates[0]),
      'peak MB': clients[i].peakMegabytes(),
    }));
  } finally {
    for (const client of clients) client.stop();
    server.close().closeAllConnections();
  }
}

export default async function client(settings) {
  for (const size of settings.workloads.filter((name) => WORKLOADS[name].contract === 'orders'))
    table(`Client, ${size}`, await compare(WORKLOADS[size], settings));
}

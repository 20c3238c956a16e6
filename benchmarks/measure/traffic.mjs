// A load generator on raw sockets, light enough not to be what is measured. Each connection has one request under way.
import net from 'node:net';

const LAST_CHUNK = Buffer.from('\r\n0\r\n\r\n');

function drive(port, request, deadline) {
  return new Promise((resolve, reject) => {
    let replies = 0;
    // Bytes of the current reply that are still to come: undefined before its head, Infinity if it is chunked.
    let left;
    let tail = Buffer.alloc(0);
    const onRead = (size, buffer) => {
      let data = buffer.subarray(0, size);
      if (left === undefined) {
        const end = data.indexOf('\r\n\r\n');
        const head = data.toString('latin1', 0, end);
        if (!head.startsWith('HTTP/1.1 200')) return socket.destroy(new Error(`unexpected reply: ${head}`));
        left = Number(/content-length: *(\d+)/i.exec(head)?.[1] ?? Infinity);
        data = data.subarray(end + 4);
      }
      left -= data.length;
      if (left === Infinity) tail = Buffer.concat([tail, data.subarray(-7)]).subarray(-7);
      if (left === Infinity ? !tail.equals(LAST_CHUNK) : left > 0) return;
      replies++;
      left = undefined;
      tail = tail.subarray(0, 0);
      if (performance.now() < deadline) socket.write(request);
      else socket.end(() => resolve(replies));
    };
    const onread = { buffer: Buffer.alloc(256 * 1024), callback: onRead };
    const socket = net.connect({ port, host: '127.0.0.1', noDelay: true, onread }, () => socket.write(request));
    socket.on('error', reject).on('close', () => resolve(replies));
  });
}

export async function requestsPerSecond(port, { headers, body }, connections, milliseconds) {
  const bytes = Buffer.from(body);
  const fields = Object.entries({ host: '127.0.0.1', ...headers, 'content-length': bytes.length });
  const head = `POST /orders HTTP/1.1\r\n${fields.map(([name, value]) => `${name}: ${value}\r\n`).join('')}\r\n`;
  const request = Buffer.concat([Buffer.from(head), bytes]);
  const start = performance.now();
  const counts = await Promise.all(
    Array.from({ length: connections }, () => drive(port, request, start + milliseconds)),
  );
  return (1000 * counts.reduce((sum, count) => sum + count)) / (performance.now() - start);
}

import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type WebSocket, WebSocketServer } from 'ws';
import { InputError } from '../../solver/case/problem.ts';
import type { Host } from './host.ts';
import { type Page, pageAt, textPage } from './pages.ts';

export interface Server {
  /** With the token. */
  readonly url: string;
  close(): Promise<void>;
}

/** Any port, because an SSH tunnel may end on another. */
const LOOPBACK = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/;
const LARGEST_PACKET_BYTES = 2 ** 30;

function refusalOf({ headers: { host = '', origin } }: IncomingMessage): Page | undefined {
  if (!LOOPBACK.test(host)) return textPage(403, 'Spindrift answers only at 127.0.0.1 or localhost.');
  if (origin !== undefined && origin !== `http://${host}`) return textPage(403, 'Other sites may not use Spindrift.');
  return undefined;
}

function attach(host: Host, socket: WebSocket): void {
  const connection = host.connect((packet) => socket.send(packet));
  socket.on('message', (packet: Buffer) => connection.receive(packet).catch(() => socket.close(1007)));
  socket.on('error', () => socket.terminate());
  socket.on('close', connection.close);
}

/**
 * Serves the workbench on loopback. The page and the socket want the token. Scripts and styles are the same for
 * everyone and do not; a cookie could cover them, but browsers send cookies to every port of a machine.
 */
export async function serve(host: Host, port = 0): Promise<Server> {
  const token = Buffer.from(randomBytes(24).toString('base64url'));
  const parts = ({ url = '' }: IncomingMessage): string[] => url.split('?');
  const guard = (request: IncomingMessage): Page | undefined => {
    const [path, query] = parts(request);
    const given = Buffer.from(new URLSearchParams(query).get('token') ?? '');
    const isPublic = path.startsWith('/assets/') && !request.headers.upgrade;
    const admitted = isPublic || (given.length === token.length && timingSafeEqual(given, token));
    const advice =
      'The token is missing or out of date. Open the whole address that Spindrift printed when it started.';
    return refusalOf(request) ?? (admitted ? undefined : textPage(401, advice));
  };

  const sockets = new WebSocketServer({ noServer: true, maxPayload: LARGEST_PACKET_BYTES });
  const server = createServer(async (request, response) => {
    const { status, headers, body } = guard(request) ?? (await pageAt(parts(request)[0]));
    response.writeHead(status, headers).end(body);
  });
  server.on('upgrade', (request, stream, head) => {
    stream.on('error', () => stream.destroy());
    const refusal = guard(request);
    if (refusal) stream.end(`HTTP/1.1 ${refusal.status} Refused\r\nConnection: close\r\n\r\n`);
    else sockets.handleUpgrade(request, stream, head, (socket) => attach(host, socket));
  });
  await once(server.listen(port, '127.0.0.1'), 'listening').catch(({ code }) => {
    throw new InputError(
      `Port ${port} is ${code === 'EADDRINUSE' ? 'in use' : 'not available'}. Choose another with --port.`,
    );
  });
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${token}`,
    async close() {
      for (const socket of sockets.clients) socket.terminate();
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}

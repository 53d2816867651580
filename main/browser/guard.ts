import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

/**
 * Why a request is turned away, if it is. The secret is the first step of the path rather than a cookie,
 * which a browser would also send to every other port of this machine.
 */
export function findRefusal(
  { headers, socket, url = '' }: IncomingMessage,
  secret: string,
): string | undefined {
  // A site whose name has been pointed at this machine still sends that name.
  const ownHosts = ['127.0.0.1', 'localhost'].map((name) => `${name}:${socket.localPort}`);
  if (!ownHosts.includes(headers.host ?? '')) return 'GridMend answers only to its own address.';
  if (headers.origin !== undefined && headers.origin !== `http://${headers.host}`)
    return 'GridMend answers only to its own page.';
  const expected = Buffer.from(`/${secret}/`);
  const given = Buffer.from(url).subarray(0, expected.length);
  if (given.length !== expected.length || !timingSafeEqual(given, expected))
    return 'Open the whole address that GridMend printed when it started. It changes at each launch.';
  return undefined;
}

import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import type { Reply } from '../../app/api/reply.ts';
import { toWire } from '../../app/api/wire.ts';
import { InputError } from '../../app/base/errors.ts';
import { type PageBundle, SECURITY_HEADERS } from '../page-bundle.ts';
import type { Service } from '../service/service.ts';
import { createFolder, openDownload, receiveUpload } from './transfers.ts';

const LARGEST_REQUEST_BYTES = 4 * 2 ** 20;

export function createRouter(service: Service, bundle: PageBundle, secret: string): RequestListener {
  async function route(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const [, address, search] = /^([^?]*)(.*)$/s.exec(request.url?.slice(secret.length + 2) ?? '') ?? [];
    const query = new URLSearchParams(search);
    const [, action, subject] = /^api\/(\w+)(?:\/(.*))?$/.exec(address) ?? [];
    const { files } = service.workspace;
    switch (`${request.method} ${action ?? 'page'}`) {
      case 'GET page':
        return sendPage(response, bundle, address);
      case 'GET events':
        return sendEvents(response, service);
      case 'GET download':
        return sendDownload(response, service, subject);
      case 'POST call': {
        const body = await service.attempt(() => readJson(request));
        return sendReply(response, body.ok ? await service.call(subject, body.value) : body);
      }
      case 'POST upload':
        return sendReply(response, await service.attempt(() => receiveUpload(files, query, request)));
      case 'POST folder':
        return sendReply(response, await service.attempt(() => createFolder(files, query)));
      default:
        return sendNotFound(response);
    }
  }

  return (request, response) => {
    response.setHeaders(new Map(Object.entries(SECURITY_HEADERS)));
    const refusal = findRefusal(request, secret);
    if (refusal) sendText(response, 403, refusal);
    else route(request, response).catch(() => response.destroy());
  };
}

async function readJson(request: IncomingMessage): Promise<unknown> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request) {
    size += chunk.length;
    if (size <= LARGEST_REQUEST_BYTES) chunks.push(chunk);
  }
  if (size > LARGEST_REQUEST_BYTES) throw new InputError('The request is too large.');
  try {
    return JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    throw new InputError('The request is not JSON.');
  }
}

function sendText(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(text);
}

function sendNotFound(response: ServerResponse): void {
  sendText(response, 404, 'There is nothing at this address.');
}

/** A failure is an answer like any other, so its status is 200 too. */
function sendReply(response: ServerResponse, reply: Reply<unknown>): void {
  response.writeHead(200, { 'Content-Type': 'application/json' }).end(toWire(reply));
}

async function sendPage(response: ServerResponse, bundle: PageBundle, address: string): Promise<void> {
  const file = await bundle.read(address);
  if (file) response.writeHead(200, { 'Content-Type': file.type }).end(file.body);
  else sendNotFound(response);
}

function sendEvents(response: ServerResponse, service: Service): void {
  const unsubscribe = service.subscribe((event) => response.write(`data: ${toWire(event)}\n\n`));
  response.on('close', unsubscribe).writeHead(200, { 'Content-Type': 'text/event-stream' });
  response.write('retry: 1000\n\n');
}

async function sendDownload(response: ServerResponse, service: Service, token: string): Promise<void> {
  const download = await service.attempt(() => openDownload(service.workspace.files.transferPathOf(token)));
  if (!download.ok) return sendText(response, 404, download.failure.message);
  const name = encodeURIComponent(download.value.name).replace(
    /['()*]/g,
    (sign) => `%${sign.charCodeAt(0).toString(16)}`,
  );
  response.writeHead(200, {
    'Content-Type': 'application/octet-stream',
    'Content-Disposition': `attachment; filename*=UTF-8''${name}`,
  });
  await pipeline(download.value.chunks, response);
}

/**
 * Why a request is turned away, if it is. The secret is the first step of the path rather than a cookie,
 * which a browser would also send to every other port of this machine.
 */
function findRefusal({ headers, socket, url = '' }: IncomingMessage, secret: string): string | undefined {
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

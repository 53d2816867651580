// Talks to a browser host that the test has started, as the page would.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { createClient } from '../../../app/api/client.ts';
import { valueOf } from '../../../app/api/reply.ts';
import { fromWire } from '../../../app/api/wire.ts';
import { filesUnder } from '../../../main/page-bundle.ts';

export async function connect(url) {
  const post = async (address, body) =>
    fromWire(await (await fetch(url + address, { method: 'POST', body })).text());
  const listeners = new Set();
  const events = [];
  const subscribe = (listener) => {
    listeners.add(listener);
    return () => listeners.delete(listener);
  };
  const stream = await fetch(`${url}api/events`);
  // The stream breaks off when the host closes or is killed.
  readEvents(stream, (event) => {
    events.push(event);
    for (const listener of [...listeners]) listener(event);
  }).catch(() => undefined);

  const reply = (name, request = {}) => post(`api/call/${name}`, JSON.stringify(request));
  const client = createClient({ call: reply, subscribe });
  const call = (name, request = {}) => client.call(name, request);
  const send = async (route, query, body) =>
    valueOf(await post(`api/${route}?${new URLSearchParams(query)}`, body));
  return {
    events,
    reply,
    call,
    subscribe,
    finished: client.finished,
    /** Starts a job and gives what it made. */
    run: async (name, request) => client.finished(await call(name, request)),
    job: async (id) => (await call('jobs.list')).find((job) => job.id === id),
    /** The next report of this job that `matches`. */
    progressOf: ({ id }, matches) =>
      new Promise((resolve) =>
        subscribe(
          ({ job }) => job?.id === id && job.progress && matches(job.progress) && resolve(job.progress),
        ),
      ),
    upload: async (name, body) => (await send('upload', { name }, body)).token,
    async uploadFolder(path) {
      const { token } = await send('folder', { name: basename(path) });
      for (const [name, file] of filesUnder(path))
        await send('upload', { folder: token, name }, readFileSync(file));
      return token;
    },
    download: async ({ token }) =>
      Buffer.from(await (await fetch(`${url}api/download/${token}`)).arrayBuffer()),
  };
}

async function readEvents(response, receive) {
  let rest = '';
  for await (const text of response.body.pipeThrough(new TextDecoderStream())) {
    const blocks = (rest + text).split('\n\n');
    rest = blocks.pop();
    for (const block of blocks)
      if (block.startsWith('data: ')) receive(fromWire(block.slice('data: '.length)));
  }
}

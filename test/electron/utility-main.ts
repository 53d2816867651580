// Makes a child process look like a utility process: a `parentPort` whose messages come as events, and no `send`.
import { EventEmitter } from 'node:events';
import { pathToFileURL } from 'node:url';

const send = process.send.bind(process);
const parentPort = Object.assign(new EventEmitter(), { postMessage: (message) => void send(message) });
parentPort.once('newListener', () =>
  process.on('message', (data) => parentPort.emit('message', { data, ports: [] })),
);
Object.assign(process, { parentPort, send: undefined });
await import(pathToFileURL(process.argv[2]).href);

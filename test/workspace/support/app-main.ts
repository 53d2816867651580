// The app in a process of its own, with the mishaps that a test asks for. It sends its parent its address.
import Database from 'better-sqlite3';
import { startBrowserHost } from '../../../main/browser/host.ts';

const { workspace, user } = JSON.parse(process.argv[2]);

// Loads the addon, which another user may not be able to read.
const statement = Object.getPrototypeOf(new Database(':memory:').prepare('SELECT 1'));
if (user !== undefined) process.setuid(user);

// Counts SQL writes, and dies with its whole process group at a chosen one: most lie inside a transaction.
let [writes, fatalWrite] = [0, Infinity];
const run = statement.run;
statement.run = function (...values) {
  if (++writes >= fatalWrite) process.kill(0, 'SIGKILL');
  return run.apply(this, values);
};
process.on('message', ({ dieAfter = Infinity }) => {
  fatalWrite = writes + dieAfter;
  process.send({ writes });
});

const host = await startBrowserHost({ workspace }).catch((error) => {
  process.send({ refusal: error.message }, () => process.exit(2));
});
if (host) process.send({ url: host.url });
process.once('SIGTERM', () => host.close().then(() => process.disconnect()));

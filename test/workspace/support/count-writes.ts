// Preloaded into the app: counts its SQL writes, and kills its whole process group at the one that the test names.
// Most writes lie inside a transaction.
import Database from 'better-sqlite3';

const statement = Object.getPrototypeOf(new Database(':memory:').prepare('SELECT 1'));
const { run } = statement;
let [writes, fatalWrite] = [0, Infinity];

statement.run = function (...values) {
  if (++writes >= fatalWrite) process.kill(0, 'SIGKILL');
  return run.apply(this, values);
};
process.on('message', ({ dieAfter = Infinity }) => {
  fatalWrite = writes + dieAfter;
  process.send({ writes });
});
// Worker threads preload this too, and have no channel.
process.channel?.unref();

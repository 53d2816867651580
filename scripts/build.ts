// npm run build [-- cli | desktop | renderer | types]
import { buildIfStale, TARGET_NAMES } from './bundle.ts';

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !TARGET_NAMES.some((known) => known === name));
if (unknown) throw new Error(`There is no target "${unknown}"; choose from ${TARGET_NAMES.join(', ')}.`);
await buildIfStale(TARGET_NAMES.filter((name) => asked.length === 0 || asked.includes(name)));
if (asked.length === 0) (await import('./notices.ts')).writeNotices();

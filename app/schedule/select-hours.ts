import { InputError } from '../base/errors.ts';

/**
 * Reads a choice of hours: a list, by commas, of ids (`2020-07-05 13:00`), beginnings of ids (`2020-07-05`, a whole
 * day), and ranges of either (`5363..5374`, or `5363-5374`). A number that is no hour's id counts hours from 1.
 * Gives their positions, in order.
 */
export function selectHours(choice: string, ids: readonly string[]): number[] {
  const chosen = new Set<number>();
  const terms = choice.split(',').map((part) => part.trim());
  for (const term of terms.some(Boolean) ? terms.filter(Boolean) : terms) {
    const range = spanOf(term, ids)
      ? undefined
      : (/^(.+?)\s*\.\.\s*(.+)$/.exec(term) ?? /^(\d+)-(\d+)$/.exec(term));
    const [first, last] = (range ? range.slice(1) : [term, term]).map((end) => {
      const span = spanOf(end, ids);
      if (span) return span;
      throw new InputError(
        `there is no hour "${end}"; the ${ids.length} hours run from ${ids[0]} to ${ids.at(-1)}`,
        {
          at: '--hours',
        },
      );
    });
    if (first[0] > last[1]) throw new InputError(`"${term}" ends before it begins`, { at: '--hours' });
    for (let position = first[0]; position <= last[1]; position++) chosen.add(position);
  }
  return [...chosen].sort((a, b) => a - b);
}

/** The first and the last position that a term stands for. */
function spanOf(term: string, ids: readonly string[]): [number, number] | undefined {
  const text = term
    .replace(/(?<=\d)(?:T|\s+)(?=\d)/, ' ')
    .replace(/(?<=\d:\d\d):00$/, '')
    .replace(/(?<=^\d{4}-.*?)(?<![\d:(])\d(?!\d)/g, '0$&');
  const exact = ids.indexOf(text);
  if (exact >= 0) return [exact, exact];
  const begins = (id: string): boolean => id.startsWith(text) && /[-: ]/.test(id[text.length]);
  if (text !== '' && !/^\d+$/.test(text))
    return ids.some(begins) ? [ids.findIndex(begins), ids.findLastIndex(begins)] : undefined;
  const isPosition = Number(text) >= 1 && Number(text) <= ids.length && !ids.some((id) => /^\d+$/.test(id));
  return isPosition ? [Number(text) - 1, Number(text) - 1] : undefined;
}

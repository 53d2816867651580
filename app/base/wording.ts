const LISTED_AT_MOST = 8;

/** "bus 3", "buses 3, 7", or the first few of many with a count of the rest. */
export function nameSome(singular: string, plural: string, ids: readonly (number | string)[]): string {
  const rest = ids.length - LISTED_AT_MOST;
  const listed = ids.slice(0, LISTED_AT_MOST).join(', ');
  return `${ids.length === 1 ? singular : plural} ${listed}${rest > 0 ? ` and ${rest} more` : ''}`;
}

export function nameBuses(ids: readonly number[]): string {
  return nameSome('bus', 'buses', ids);
}

/** "a", "a and b", "a, b and c". */
export function listOf(items: readonly string[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

/** "1 bus", "1,354 buses". */
export function countOf(count: number, singular: string, plural = `${singular}s`): string {
  return `${Math.round(count).toLocaleString('en')} ${count === 1 ? singular : plural}`;
}

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

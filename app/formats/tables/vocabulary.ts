// How tables of every kind head the columns that name an element of the case.

/** Spellings are in lower case, without punctuation, and separated by blanks. */
export const KEY_SPELLINGS = {
  name: 'name childname object objectname element equipment asset facility component device',
  unit: 'unit gen generator generators generatingunit genunit resource plant machine',
  id: 'id uid machineid machid ckt cct circuit circuitid cktid',
  bus: 'bus node busi genbus generatorbus loadbus',
  area: 'area region',
  zone: 'zone loadzone weatherzone',
  branch: 'branch line transformer link',
  from: 'frombus fbus busfrom busfr fromnode from',
  to: 'tobus tbus busto tonode to',
};

export function bySpelling<Name extends string>(spellings: Record<Name, string>): Map<string, Name> {
  const names = Object.keys(spellings) as Name[];
  return new Map(
    names.flatMap((name) => spellings[name].split(/\s+/).map((spelling) => [spelling, name] as const)),
  );
}

/** A heading as spellings have it: `Rate_A` is `ratea`. */
export const spellingOf = (heading: string): string =>
  heading
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, '');

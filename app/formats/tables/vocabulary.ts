// How tables of every kind head the columns that name an element of the case.

/** Those that can mean nothing else. Spellings are in lower case, without punctuation, and separated by blanks. */
export const ELEMENT_SPELLINGS = {
  bus: 'bus node busi genbus generatorbus loadbus',
  generator: 'unit gen generator machine',
  branch: 'branch line',
  from: 'frombus fbus busfrom busfr fromnode ibus from',
  to: 'tobus tbus busto tonode jbus to',
  circuit: 'ckt cct circuit',
};

/** With the looser words too, for tables that have no other columns of text to mistake for them. */
export const KEY_SPELLINGS = {
  name: 'name childname object objectname element equipment asset facility component device',
  unit: `${ELEMENT_SPELLINGS.generator} generators generatingunit genunit resource plant`,
  id: `id uid machineid machid ${ELEMENT_SPELLINGS.circuit} circuitid cktid`,
  bus: ELEMENT_SPELLINGS.bus,
  area: 'area region',
  zone: 'zone loadzone weatherzone',
  branch: `${ELEMENT_SPELLINGS.branch} transformer link`,
  from: ELEMENT_SPELLINGS.from,
  to: ELEMENT_SPELLINGS.to,
};

/** Matches any of the spellings, perhaps with one of the `endings`. */
export const anyOf = (spellings: string, endings = ''): RegExp =>
  new RegExp(`^(?:${spellings.replaceAll(' ', '|')})(?:${endings.replaceAll(' ', '|')})?$`);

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

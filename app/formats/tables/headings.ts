// What the heading of a column means, however it is spelled.
import type { Field, Unit } from '../solutions/draft.ts';
import type { Cell } from './table.ts';
import { bySpelling, ELEMENT_SPELLINGS } from './vocabulary.ts';

export type Key =
  | 'scenario'
  | 'status'
  | 'success'
  | 'bus'
  | 'generator'
  | 'branch'
  | 'from'
  | 'to'
  | 'index'
  | 'circuit'
  | 'name';
/** `p` and `q` take their meaning from the table that they stand in. */
export type Meaning = Field | Key | 'p' | 'q';

export interface Heading {
  text: string;
  meaning?: Meaning;
  /** The element, in a wide table. */
  id?: number;
  unit?: Unit;
}

const SPELLINGS: Record<Meaning, string> = {
  scenario: 'scenario sample case snapshot instance hour time timestamp timestep datetime period',
  status: 'status terminationstatus',
  success: 'success converged',
  ...ELEMENT_SPELLINGS,
  index: 'id index idx no number row i unnamed',
  name: 'name label',
  vm: 'vm v u volt volts vmag voltage magnitude voltagemagnitude voltagemag vmagnitude',
  va: 'va theta θ delta δ angle ang vang vangle voltageangle phase phaseangle',
  pg: 'pg pgen genp generatorp generation dispatch activegeneration',
  qg: 'qg qgen genq generatorq reactivegeneration',
  pf: 'pf pfrom pfr fromp pij pft phv flow activeflowfromend',
  qf: 'qf qfrom qfr fromq qij qft qhv reactiveflowfromend',
  pt: 'pt pto top pji ptf plv activeflowtoend',
  qt: 'qt qto toq qji qtf qlv reactiveflowtoend',
  pd: 'pd pload loadp pl load demand activeload activedemand',
  qd: 'qd qload loadq ql reactiveload reactivedemand',
  p: 'p activepower',
  q: 'q reactivepower',
  w: 'w vmsquared',
  phi: 'phi',
  vr: 'vr vre vreal',
  vi: 'vi vim vimag',
  wr: 'wr',
  wi: 'wi',
  on: 'on',
  bs: 'bs',
  tap: 'tap',
  closed: 'closed',
};

const UNIT_SPELLINGS: Record<Unit, string> = {
  'p.u.': 'pu',
  MW: 'mw mvar mvr mva',
  kW: 'kw kvar',
  deg: 'deg degree degrees °',
  rad: 'rad radian radians',
  kV: 'kv',
  '%': '% percent',
};

const MEANINGS = bySpelling(SPELLINGS);
const UNITS = bySpelling(UNIT_SPELLINGS);
const FILLERS = /^(?:in|of|pred|predicted|prediction|hat|est|estimated|id|index|idx|no|nr|num|number|row)$/;
const ELEMENT_WORDS = /^(?:bus|node|gen|generator|branch|line)$/;
const ELEMENT_KEYS: Meaning[] = ['bus', 'generator', 'branch', 'from', 'to'];
const LONGEST_HEADING = 80;

/** Lower-case words and numbers, without what stands between them. */
export function wordsOf(cell: Cell): string[] {
  const text = String(cell).slice(0, LONGEST_HEADING).normalize('NFKC').toLowerCase();
  return text.replace(/p\.\s?u\b|per[ _-]?unit/, ' pu ').match(/\p{L}+|\d+|[°%]/gu) ?? [];
}

/** Words that do not say which power they mean, with the active and the reactive one. Then only the unit tells. */
const EITHER_POWER = new Map(
  Object.entries<[Meaning, Meaning]>({
    'load demand': ['pd', 'qd'],
    'gen generator unit machine generation dispatch output': ['pg', 'qg'],
    'flow from fromflow flowfrom': ['pf', 'qf'],
    'to toflow flowto': ['pt', 'qt'],
    ' power': ['p', 'q'],
  }).flatMap(([words, powers]) => words.split(' ').map((word) => [word, powers] as const)),
);

export function readHeading(cell: Cell): Heading {
  const text = String(cell).trim();
  // PowerWorld's field names run together: GenMW, BusPUVolt.
  const all = wordsOf(
    text.replace(
      /(?<=[a-z])(?=m(?:w|va?r)\b)|(?<=^bus)(?=num|name|angle)|(?<=^buspu)|(?<=^bus)(?=pu)/gi,
      ' ',
    ),
  );
  const unitWord = all.find((word) => UNITS.has(word)) ?? '';
  const unit = UNITS.get(unitWord);
  const numbers = all.filter((word) => /\d/.test(word));
  const words = all.filter((word) => !UNITS.has(word) && !/\d/.test(word));
  const essential = words.filter((word) => !FILLERS.test(word));
  const candidates = [words, essential, essential.filter((word) => !ELEMENT_WORDS.test(word))];
  const [meaning] = candidates.flatMap((candidate) => {
    const spelling = candidate.join('');
    const powers = unit === 'MW' || unit === 'kW' ? EITHER_POWER.get(spelling) : undefined;
    if (powers) return [unitWord === 'mva' ? undefined : powers[Number(unitWord.endsWith('r'))]];
    const found = MEANINGS.get(spelling);
    // "Bus kV" does not number the buses.
    return found === undefined || (unit && ELEMENT_KEYS.includes(found)) ? [] : [found];
  });
  // pandas heads its own row numbers "Unnamed: 0", or with nothing.
  if (meaning === 'index') return { text, meaning };
  if (numbers.length > 1) return { text };
  return { text, meaning, unit, id: numbers.length === 1 ? Number(numbers[0]) : undefined };
}

// What the name of a file says of its source and its scenario.
import { fileStem } from '../bytes/text.ts';
import { wordsOf } from '../tables/headings.ts';
import { bySpelling } from '../tables/vocabulary.ts';

/** `ac` is last, as names such as `socp_ac_opf` speak of the problem that was relaxed. */
const SOURCES = bySpelling({
  socp: 'socp soc socwr socopf',
  qc: 'qc qcrm qcls',
  sdp: 'sdp sdpwrm sdpopf',
  lpac: 'lpac lpacc',
  dc: 'dc dcp dcmp dcopf',
  ml: 'ml',
  ac: 'ac acp acr acopf truth',
});

/** The known source that the name mentions. */
export function sourceInName(fileName: string): string | undefined {
  const words = wordsOf(fileStem(fileName));
  return [...SOURCES].find(([spelling]) => words.includes(spelling))?.[1];
}

/** What `run_bus.csv`, `run_gen.csv` and `run_2.csv` have in common. */
export function familyOf(fileName: string): string {
  const varying = /(^|[-_. ])(res_)?(bus(es)?|gen(erator)?s?|branch(es)?|\d+)(?=$|[-_. ])|\d+$/gi;
  // Plus signs and commas join the names of sources.
  return (
    fileStem(fileName)
      .replace(varying, '')
      .replace(/^[-_. ]+/, '')
      .replace(/[+,]/g, '-') || 'solution'
  );
}

/** The last number in the name, or else the name. */
export function scenarioInName(fileName: string): string {
  const stem = fileStem(fileName);
  return stem.match(/\d+/g)?.at(-1) ?? stem;
}

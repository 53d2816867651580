// Interfaces as a table: a row for each branch, and the limits on any of an interface's rows.
import type { Interface } from '../../grid/interfaces.ts';
import { readRecords, type TableRecord } from '../tables/records.ts';
import type { InputFile } from '../tables/table.ts';
import { KEY_SPELLINGS } from '../tables/vocabulary.ts';
import type { CaseFinder } from './case-finder.ts';
import { cannotApply, onlyRow, whyNot } from './list-builder.ts';
import { leaving, repeatedTerm } from './monitor.ts';

const FIELDS = {
  name: 'interface flowgate path name',
  branch: `${KEY_SPELLINGS.branch} element`,
  from: KEY_SPELLINGS.from,
  to: KEY_SPELLINGS.to,
  circuit: KEY_SPELLINGS.id,
  weight: 'weight coefficient factor direction sign',
  rating: 'rating limit ratingmw limitmw ratea mw',
  max: 'max maxmw maxflow maximum upper upperlimit',
  min: 'min minmw minflow minimum lower lowerlimit',
  emergency: 'emergency emergencyrating emergencylimit emergencymw ratec',
  emergencyMax: 'emergencymax emergencymaxmw',
  emergencyMin: 'emergencymin emergencyminmw',
};
type Field = keyof typeof FIELDS;
type Row = TableRecord<Field>;

export function readInterfaceTable(
  file: InputFile,
  finder: CaseFinder,
  warn: (sentence: string) => void,
): Interface[] {
  const needs: Field[][] = [
    ['name', 'from', 'to'],
    ['name', 'branch'],
  ];
  const rows = readRecords(file, { subject: 'interfaces', fields: FIELDS, needs }, warn);
  const groups = Map.groupBy(
    rows,
    (row) => row.text('name') || row.refuse('the row names no interface', 'name'),
  );
  return Array.from(groups, ([name, own]) => {
    const stated = (field: Field): number | undefined => {
      const [first, ...others] = own.filter((row) => row.number(field) !== undefined);
      others
        .find((row) => row.number(field) !== first.number(field))
        ?.refuse(`line ${first.line} gives ${name} another limit`, field);
      return first?.number(field);
    };
    const [rating = Infinity, emergency] = [stated('rating'), stated('emergency')];
    const [minMw, maxMw] = [stated('min') ?? -rating, stated('max') ?? rating];
    // A limit in one direction only stays so after a contingency.
    const after = {
      minMw:
        stated('emergencyMin') ??
        (emergency !== undefined && minMw === -rating && rating < Infinity ? -emergency : minMw),
      maxMw: stated('emergencyMax') ?? emergency ?? maxMw,
    };
    if (minMw === -Infinity && maxMw === Infinity)
      own[0].refuse(`the interface ${name} has no limit; give a rating, a max or a min, in MW`);
    if (!(minMw < maxMw && after.minMw < after.maxMw))
      own[0].refuse(`the limits of the interface ${name} leave no MW between them`);
    const branches = own.map((row) => termOf(row, finder));
    own[repeatedTerm(branches)]?.refuse(
      `the interface ${name} has this branch already; parallel branches need a circuit`,
    );
    const differs = after.minMw !== minMw || after.maxMw !== maxMw;
    return {
      name,
      branches,
      minMw,
      maxMw,
      ...(differs && { emergency: after }),
    };
  });
}

function termOf(record: Row, finder: CaseFinder): Interface['branches'][number] {
  let term: Interface['branches'][number] | undefined;
  const fault = whyNot(() => {
    const [from, to, text] = [record.text('from'), record.text('to'), record.text('branch')];
    if (from && to) {
      const ends = [from, to].map((end) => finder.busNumber(end));
      term = leaving(finder, ends[0], finder.branchRows(ends, record.text('circuit')));
      return;
    }
    const matches = text ? finder.lookup.branches(text) : cannotApply('the row names no branch');
    const row = onlyRow(
      matches.map((match) => match.row),
      `branch "${text}"`,
    );
    term = { row, end: matches[0].reversed ? 'to' : 'from', weight: 1 };
  });
  return term ? { ...term, weight: record.number('weight') ?? 1 } : record.refuse(fault ?? '');
}

import { readCase } from '../../app/formats/read-case.ts';

function frame(rows) {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const data = rows.map((row) => columns.map((column) => row[column] ?? null));
  return { _class: 'DataFrame', _object: JSON.stringify({ columns, index: [...rows.keys()], data }) };
}

/** The case of a pandapower net with these tables, each a list of rows. */
export function readNet(tables) {
  const fields = Object.entries(tables).map(([name, rows]) => [
    name,
    Array.isArray(rows) ? frame(rows) : rows,
  ]);
  const text = JSON.stringify({ _class: 'pandapowerNet', _object: Object.fromEntries(fields) });
  return readCase(new TextEncoder().encode(text), 'net.json');
}

import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { readTables } from '../../app/formats/tables/read-tables.ts';
import { readRecords } from '../../app/formats/tables/records.ts';
import { KEY_SPELLINGS } from '../../app/formats/tables/vocabulary.ts';
import { xlsxBytes } from '../../app/formats/tables/write-xlsx.ts';

const bytesOf = (text) => new TextEncoder().encode(text);
const layout = {
  subject: 'ramps',
  fields: { bus: KEY_SPELLINGS.bus, ramp: 'ramp ramprate', pmax: 'pmax' },
  needs: [['bus', 'ramp']],
  units: { ramp: { 'mw/h': 1, 'mw/min': 60 } },
};

function read(content) {
  const said = [];
  const bytes = typeof content === 'string' ? bytesOf(content) : content;
  const records = readRecords({ name: 'a', bytes }, layout, (sentence) => said.push(sentence));
  return { rows: records.map((record) => [record.text('bus'), record.number('ramp')]), said };
}

describe('a table of records', () => {
  test('is found under its titles, and converts the unit of a heading', () =>
    expect(read('Ramps\n\nBus ID;Ramp Rate (MW/min)\n7;1,5\n# later\n8;NA')).toEqual({
      rows: [
        ['7', 90],
        ['8', undefined],
      ],
      said: [],
    }));

  test('takes units from a row under the header', () =>
    expect(read('```\nbus,ramp\n-,MW/min\n7,2\n```').rows).toEqual([['7', 120]]));

  test('names each sheet and column that is not read', async () => {
    const sheets = [
      {
        name: 'North',
        rows: [
          ['Bus Name', 'Bus Number', 'ramp', 'Owner', ''],
          ['Alder', 7, 2, 'x', 5],
        ],
      },
      {
        name: 'South',
        rows: [
          ['bus', 'ramp'],
          [8, 3],
        ],
      },
      { name: 'Notes', rows: [['Checked in May']] },
    ];
    expect(read(await xlsxBytes(sheets))).toEqual({
      rows: [
        ['7', 2],
        ['8', 3],
      ],
      said: ['a: not read: columns "Bus Name", "Owner", 5; sheet "Notes".'],
    });
  });

  test.each([
    ['bus,ramp (MW/s)\n1,2', 'line 1, column "ramp (MW/s)": this column cannot be given in mw/s'],
    ['bus,ramp,pmax (kW)\n1,2,3', 'cannot be given in kw'],
    ['bus,ramp,Ramp\n1,2,3', '"ramp" and "Ramp" mean the same'],
    ['bus,ramp\n1,fast', 'line 2, column "ramp": "fast" is not a number'],
    ['bus,ramp\n1,2,5', 'this row has 3 cells, but the header has 2'],
    ['bus,speed\n1,2', 'no ramps were found; a header such as "bus, ramp" is needed'],
  ])('refuses %j', (text, message) => expect(() => read(text)).toThrow(message));
});

describe('a workbook', () => {
  const workbook = (rows, properties = '') =>
    zipSync(
      Object.fromEntries(
        Object.entries({
          'xl/workbook.xml': `<workbook>${properties}<sheets><sheet name="A &amp; B" r:id="s"/></sheets></workbook>`,
          'xl/_rels/workbook.xml.rels': '<R><Relationship Id="s" Type="x/worksheet" Target="/xl/s.xml"/></R>',
          'xl/sharedStrings.xml': '<sst><si><r><t>Co</t></r><r><t>al</t></r><rPh><t>no</t></rPh></si></sst>',
          'xl/styles.xml':
            '<s><numFmt numFmtId="164" formatCode="0.0 &quot;MWh&quot;"/><cellXfs><xf numFmtId="164"/><xf numFmtId="22"/></cellXfs></s>',
          'xl/s.xml': `<x:sheetData>${rows}</x:sheetData>`,
        }).map(([name, xml]) => [name, bytesOf(xml)]),
      ),
      { level: 0 },
    );
  const rowsOf = (bytes) => [...readTables(bytes, 'a.xlsx')[0].rows];

  test('needs no cell references, and tells dates from numbers by their format', () => {
    const cells = '<c t="s"><v>0</v></c><c/><c s="0"><f>1+1</f><v>2</v></c><c s="1"><v>44027.375</v></c>';
    expect(
      rowsOf(workbook(`<x:row>${cells}</x:row><row r="5"><c r="B5" t="e"><v>#REF!</v></c></row>`)),
    ).toEqual([
      { line: 1, cells: ['Coal', '', 2, '2020-07-15 09:00:00'] },
      { line: 5, cells: ['', '#REF!', '', ''] },
    ]);
    const [{ cells: dated }] = rowsOf(
      workbook('<row><c s="1"><v>1</v></c></row>', '<workbookPr date1904="1"/>'),
    );
    expect(dated).toEqual(['1904-01-02']);
  });

  test('is damaged if one digit of it has changed, or it is cut short', () => {
    const bytes = workbook('<row><c><v>777</v></c></row>');
    expect(() => rowsOf(bytes.subarray(0, -30))).toThrow('a.xlsx: the workbook is damaged');
    bytes[Buffer.from(bytes).indexOf('777')]++;
    expect(() => rowsOf(bytes)).toThrow('a.xlsx: the workbook is damaged');
  });

  test('is read only as far as its rows are asked for', () => {
    const [{ rows }] = readTables(
      workbook(`${'<row><c><v>1</v></c></row>'.repeat(5000)}<row><c r="1"/></row>`),
      'a',
    );
    expect(rows[Symbol.iterator]().next().value).toEqual({ line: 1, cells: [1] });
    expect(() => [...rows]).toThrow('damaged');
  });
});

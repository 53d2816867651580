// Native spreadsheet charts (ECMA-376, DrawingML). The schema fixes the order of every element's children.
import type { Feature } from 'write-excel-file/universal';
import { getCellAddress, sanitizeTextContent } from 'write-excel-file/utility';
import type { Cell } from '../../app/report/columns.ts';
import { dotSize, LIMIT_SYMBOL } from '../../app/report/charts/marks.ts';
import { REPORT_THEME } from '../../app/report/documents/model.ts';
import type { Plot, PlotAxis, PlotSeries } from './xlsx-plots.ts';

export const CHART_SHEET = 'Charts';
export const CHART_DATA_SHEET = 'Chart data';

const SCHEMAS = 'http://schemas.openxmlformats.org';
const CHART_SCHEMA = `${SCHEMAS}/drawingml/2006/chart`;
const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`;
const CHART_TYPE = 'application/vnd.openxmlformats-officedocument.drawingml.chart+xml';

/** A chart's size on its sheet, in cells. */
const [COLUMNS, ROWS] = [11, 20];
const EMU_PER_POINT = 12_700;
const MARKERS = new Map([
  ['circle', 'circle'],
  ['diamond', 'diamond'],
  ['triangle', 'triangle'],
  ['rect', 'square'],
  ['plus', 'plus'],
  [LIMIT_SYMBOL, 'dash'],
]);

const node = (name: string, ...children: string[]): string => `<${name}>${children.join('')}</${name}>`;
const setting = (name: string, value: string | number): string => `<c:${name} val="${value}"/>`;
const fill = (colour: string): string =>
  node('a:solidFill', `<a:srgbClr val="${colour.slice(1).toUpperCase()}"/>`);
const stroke = (colour: string, points: number): string =>
  `<a:ln w="${points * EMU_PER_POINT}">${fill(colour)}</a:ln>`;

export function chartFeature(plots: Plot[]): Feature<Blob> {
  const each = (part: (index: number) => string): string => plots.map((_, index) => part(index)).join('');
  const onChartSheet = (part: (index: number) => string) => ({
    insert: ({ sheet }: { sheet?: string }) => (sheet === CHART_SHEET ? each(part) : undefined),
  });
  const path = (index: number): string => `charts/chart${index + 1}.xml`;
  return {
    files: {
      transform: {
        '[Content_Types].xml': {
          insert: () =>
            each((index) => `<Override PartName="/xl/${path(index)}" ContentType="${CHART_TYPE}"/>`),
        },
        'xl/drawings/drawing{id}.xml': onChartSheet(anchorXml),
        'xl/drawings/_rels/drawing{id}.xml.rels': onChartSheet(
          (index) =>
            `<Relationship Id="rId${index + 1}" Type="${RELATIONSHIPS}/chart" Target="../${path(index)}"/>`,
        ),
      },
      write: {
        files: () => Object.fromEntries(plots.map((plot, index) => [`xl/${path(index)}`, chartXml(plot)])),
      },
    },
  };
}

/** Two charts to a row. */
function anchorXml(index: number): string {
  const [left, top] = [(index % 2) * COLUMNS, 2 + Math.floor(index / 2) * ROWS];
  const corner = (name: string, column: number, row: number): string =>
    node(
      name,
      node('xdr:col', `${column}`),
      node('xdr:colOff', '0'),
      node('xdr:row', `${row}`),
      node('xdr:rowOff', '0'),
    );
  const reference = `<c:chart xmlns:c="${CHART_SCHEMA}" xmlns:r="${RELATIONSHIPS}" r:id="rId${index + 1}"/>`;
  const frame = node(
    'xdr:graphicFrame',
    node(
      'xdr:nvGraphicFramePr',
      `<xdr:cNvPr id="${index + 2}" name="Chart ${index + 1}"/><xdr:cNvGraphicFramePr/>`,
    ),
    node('xdr:xfrm', '<a:off x="0" y="0"/><a:ext cx="0" cy="0"/>'),
    node('a:graphic', `<a:graphicData uri="${CHART_SCHEMA}">${reference}</a:graphicData>`),
  );
  const corners = corner('xdr:from', left, top) + corner('xdr:to', left + COLUMNS, top + ROWS);
  return node('xdr:twoCellAnchor', corners, frame, '<xdr:clientData/>');
}

const PLOT_STYLES: Record<Plot['kind'], string> = {
  bar: setting('barDir', 'col') + setting('grouping', 'clustered'),
  line: setting('grouping', 'standard'),
  scatter: setting('scatterStyle', 'lineMarker'),
};

function chartXml({ title, kind, xAxis, yAxis, series }: Plot): string {
  const byCategory = kind !== 'scatter';
  const plot = node(
    `c:${kind}Chart`,
    PLOT_STYLES[kind],
    setting('varyColors', 0),
    ...series.map((one, index) => seriesXml(one, index, kind)),
    kind === 'line' ? setting('marker', 1) : '',
    setting('axId', 1),
    setting('axId', 2),
  );
  const chart = node(
    'c:chart',
    titleXml(title, 12),
    setting('autoTitleDeleted', 0),
    node('c:plotArea', plot, axisXml(xAxis, 'b', byCategory), axisXml(yAxis, 'l', byCategory)),
    node('c:legend', setting('legendPos', 'r'), setting('overlay', 0)),
    setting('plotVisOnly', 1),
    setting('dispBlanksAs', 'gap'),
  );
  const namespaces = `xmlns:c="${CHART_SCHEMA}" xmlns:a="${SCHEMAS}/drawingml/2006/main"`;
  return `<?xml version="1.0" encoding="UTF-8" standalone="yes"?><c:chartSpace ${namespaces}>${setting('roundedCorners', 0)}${chart}</c:chartSpace>`;
}

function titleXml(text: string, points: number): string {
  if (!text) return '';
  const run = node('a:r', `<a:rPr sz="${100 * points}" b="0"/>`, node('a:t', sanitizeTextContent(text)));
  return node(
    'c:title',
    node('c:tx', node('c:rich', '<a:bodyPr/>', node('a:p', run))),
    setting('overlay', 0),
  );
}

function axisXml({ type, name, min, max }: PlotAxis, side: 'b' | 'l', byCategory: boolean): string {
  const [id, other] = side === 'b' ? [1, 2] : [2, 1];
  const scaling = node(
    'c:scaling',
    type === 'log' ? setting('logBase', 10) : '',
    setting('orientation', 'minMax'),
    max === undefined ? '' : setting('max', max),
    min === undefined ? '' : setting('min', min),
  );
  const grid = node('c:majorGridlines', node('c:spPr', stroke(REPORT_THEME.gridLine, 0.75)));
  return node(
    type === 'category' ? 'c:catAx' : 'c:valAx',
    setting('axId', id),
    scaling,
    setting('delete', 0),
    setting('axPos', side),
    type === 'category' ? '' : grid,
    titleXml(name, 10),
    `<c:numFmt formatCode="${type === 'log' ? '0E+00' : 'General'}" sourceLinked="0"/>`,
    setting('majorTickMark', 'none'),
    setting('minorTickMark', 'none'),
    setting('tickLblPos', 'low'),
    setting('crossAx', other),
    setting('crosses', 'min'),
    type === 'category' ? '' : setting('crossBetween', byCategory ? 'between' : 'midCat'),
  );
}

function seriesXml(series: PlotSeries, index: number, kind: Plot['kind']): string {
  const { name, colour, symbol, x, y, row } = series;
  const head =
    setting('idx', index) + setting('order', index) + node('c:tx', rangeXml('str', [name], row + 1, 0));
  const values = rangeXml('num', y, row + 1, 1);
  const data =
    kind === 'scatter'
      ? node('c:xVal', rangeXml('num', x, row, 1)) + node('c:yVal', values)
      : node('c:cat', rangeXml('str', x, row, 1)) + node('c:val', values);
  if (kind === 'bar')
    return node(
      'c:ser',
      head,
      node('c:spPr', fill(colour), stroke(colour, 0.5)),
      setting('invertIfNegative', 0),
      data,
    );
  const outline = node('c:spPr', symbol ? node('a:ln', '<a:noFill/>') : stroke(colour, 1.5));
  return node('c:ser', head, outline, markerXml(series), data, setting('smooth', 0));
}

function markerXml({ symbol, colour, y }: PlotSeries): string {
  if (!symbol) return node('c:marker', setting('symbol', 'none'));
  const shape = MARKERS.get(symbol) ?? 'x';
  const paint = node(
    'c:spPr',
    shape === 'x' || shape === 'plus' ? '<a:noFill/>' : fill(colour),
    stroke(colour, 1),
  );
  return node('c:marker', setting('symbol', shape), setting('size', dotSize(y.length) - 1), paint);
}

/** Cells of one row of the data sheet, with a copy of their values for viewers that do not look them up. */
function rangeXml(kind: 'str' | 'num', values: Cell[], row: number, firstColumn: number): string {
  const [first, last] = [firstColumn, firstColumn + values.length - 1].map((column) =>
    getCellAddress(row - 1, column).replace(/[A-Z]+|\d+/g, '$$$&'),
  );
  const points = values.map((value, index) =>
    value === null ? '' : `<c:pt idx="${index}">${node('c:v', sanitizeTextContent(String(value)))}</c:pt>`,
  );
  const cache = node(`c:${kind}Cache`, setting('ptCount', values.length), ...points);
  return node(`c:${kind}Ref`, node('c:f', `'${CHART_DATA_SHEET}'!${first}:${last}`), cache);
}

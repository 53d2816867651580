import { REPORT_THEME, SHADE, TONE_COLOURS } from '../../app/report/documents/model.ts';
import type { Verdict } from '../../app/report/verdict.ts';
import { CHART_GAP, PAGE_WIDTH } from './svg.ts';

export function styleSheet(tone: Verdict['tone']): string {
  const { fontFamily, surface, text, muted, axis, gridLine } = REPORT_THEME;
  const { ink, ground } = TONE_COLOURS[tone];
  return `
body { max-width: ${PAGE_WIDTH}px; margin: 0 auto; padding: 32px 24px; background: ${surface}; color: ${text};
  font: 14px/1.45 ${fontFamily}; overflow-wrap: break-word; print-color-adjust: exact; }
h1 { margin: 0; font-size: 26px; line-height: 1.2; }
h2 { margin: 32px 0 10px; font-size: 17px; break-after: avoid; }
h3 { margin: 0 0 4px; font-size: 13px; }
header p { margin: 4px 0 18px; color: ${muted}; font-size: 15px; }
ul { margin: 0; padding-left: 18px; }
li + li { margin-top: 3px; }
p { margin: 0 0 8px; }
dd { margin: 0; }
footer { margin-top: 32px; padding-top: 8px; border-top: 1px solid ${axis}; }
footer, figcaption, .note, .key-figures dt { color: ${muted}; font-size: 12px; }
.note { margin: 6px 0 0; }
.verdict { padding: 14px 18px; border-left: 4px solid ${ink}; background: ${ground}; }
.verdict h2 { margin: 0 0 6px; color: ${ink}; }
.key-figures { display: flex; flex-wrap: wrap; gap: 8px; margin: 12px 0 0; }
.key-figures div { flex: 1 1 130px; padding: 8px 12px; background: ${SHADE}; }
.key-figures dd { font-size: 19px; font-weight: bold; }
.facts { display: grid; grid-template-columns: minmax(0, 1fr) minmax(0, 4fr); margin: 0; font-size: 13px; }
.facts > * { padding: 4px 12px 4px 0; border-bottom: 1px solid ${gridLine}; }
.facts dt { font-weight: bold; }
.charts { display: flex; flex-wrap: wrap; gap: ${CHART_GAP}px; margin-bottom: 20px; }
.long-labels { grid-template-columns: minmax(0, 1fr) minmax(0, 1fr); }
.long-labels dt { font-weight: normal; }
.columns { display: flex; flex-wrap: wrap; gap: ${CHART_GAP}px; margin-top: 14px; }
figure, .columns > div { flex: 1 1 400px; min-width: 0; margin: 0; break-inside: avoid; }
svg { display: block; width: 100%; height: auto; }
.scrolls { overflow-x: auto; }
table { min-width: min(100%, 508px); border-collapse: collapse; font-size: 12px; font-variant-numeric: tabular-nums; }
th, td { max-width: 640px; padding: 4px 10px; border-bottom: 1px solid ${gridLine}; text-align: left; vertical-align: top; }
th { background: ${SHADE}; vertical-align: bottom; }
tr { break-inside: avoid; }
.number { text-align: right; }
td.number, td.short { white-space: nowrap; }
.highlighted { background: ${SHADE}; font-weight: bold; }
.starts-group td { border-top: 2px solid ${axis}; }
@page { size: landscape; }
`;
}

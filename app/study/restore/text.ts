import { setAsideIn } from '../../grid/dataset.ts';
import { formatFixed, formatSeconds } from '../../report/format.ts';
import { METHOD_TERMS } from '../../report/glossary.ts';
import { byScenario, facts, list, setAsideText, verdictText } from '../../report/plain-text.ts';
import { isEstimation } from '../../report/restoration-verdict.ts';
import type { Moves, Restoration } from '../../run/restore/results.ts';
import { type RestoreResult, view } from './view.ts';

export function restoreText(restoration: RestoreResult): string[] {
  const { settings, summary, results, lapses, setAside } = restoration;
  const single =
    summary.scenarios === 1 && results[0].status !== 'failed' ? results[0].assessment : undefined;
  return [
    verdictText(view.verdict(restoration)),
    facts([
      ['Sources', settings.sources.join(', ')],
      ['Method', METHOD_TERMS[settings.method].label.toLowerCase()],
      ['Hold', isEstimation(settings.method) ? settings.hold : null],
      ['Cost', typeof single?.cost === 'number' ? `${formatFixed(single.cost, 2)} $/h` : null],
      ['Time', `${formatSeconds(summary.secondsPerScenario)} per scenario`],
    ]),
    list(
      'Violations, worst first:',
      single?.violations.map(({ description }) => description) ?? [],
      single?.violationCount,
    ),
    ...describeFarthest(summary),
    list('Not feasible or failed:', summary.scenarios > 1 ? byScenario(lapses) : []),
    setAsideText(setAsideIn(setAside, 'test')),
  ];
}

function describeFarthest({ farthest, scenarios }: Restoration['summary']): string[] {
  if (!farthest) return [];
  const place = scenarios > 1 ? `, in scenario ${farthest.scenario}, which moved most` : '';
  const line = ({ name, fromMw, toMw }: Moves['largestMoves' | 'largestFlowMoves'][number]): string =>
    `${name}: ${formatFixed(fromMw, 2)} to ${formatFixed(toMw, 2)} MW`;
  return [
    list(`Largest moves of units${place}:`, farthest.largestMoves.map(line)),
    list('Largest moves of flows:', farthest.largestFlowMoves.map(line)),
  ];
}

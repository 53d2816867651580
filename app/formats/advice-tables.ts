// Advice as tables that a script can turn into any DC tool's own input.
import type { Case } from '../grid/case.ts';
import type { Advice, RuleEvidence } from '../tune/results.ts';
import { csvBytes, type OutputCell } from './tables/write-csv.ts';

const EVIDENCE_HEADINGS = ['hours_needed', 'held_out_needed', 'held_out_caught', 'held_out_needless'];
const evidenceCells = ({ learned, heldOut }: RuleEvidence): number[] => [
  learned.needed,
  heldOut.needed,
  heldOut.caught,
  heldOut.needless,
];

export function adviceTables(
  grid: Case,
  { mustRun, limits, losses, lossFactors }: Advice,
): [name: string, bytes: Uint8Array][] {
  const buses = new Map(grid.buses.map((bus) => [bus.id, bus]));
  const tables: Record<string, OutputCell[][]> = {
    'must-run.csv': [
      ['generator', 'row', 'bus', 'minimum_mw', 'when', 'area', 'load_mw', ...EVIDENCE_HEADINGS, 'rule'],
      ...mustRun.map((rule) => [
        rule.name,
        rule.unit,
        rule.bus,
        rule.minimumMw,
        rule.when,
        rule.area,
        rule.loadMw,
        ...evidenceCells(rule),
        rule.rule,
      ]),
    ],
    'limits.csv': [
      [
        'branch',
        'name',
        'component',
        'row',
        'from',
        'to',
        'rating_mva',
        'limit_mw',
        'reason',
        'contingency',
        ...EVIDENCE_HEADINGS,
      ],
      ...limits.map((limit) => {
        const { from, to, name = String(limit.branch), component = null } = grid.branches[limit.branch - 1];
        return [
          limit.name,
          name,
          component,
          limit.branch,
          from,
          to,
          limit.ratingMva,
          limit.limitMw,
          limit.reason,
          limit.contingency,
          ...evidenceCells(limit),
        ];
      }),
    ],
    'loss-factors.csv': [
      [
        'bus',
        'name',
        'area',
        'marginal_loss_factor',
        'held_out_error',
        'loss_fixed_mw',
        'loss_per_mw_of_system_load',
      ],
      ...lossFactors.map(({ bus, factor, heldOutError, share }) => [
        bus,
        buses.get(bus)?.name ?? String(bus),
        buses.get(bus)?.area ?? null,
        factor,
        heldOutError,
        share * losses.fixedMw,
        share * losses.perLoad,
      ]),
    ],
  };
  return Object.entries(tables).map(([name, rows]) => [name, csvBytes(rows)]);
}

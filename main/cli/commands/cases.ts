import { NUMBER_STYLES, numberColumn, textColumn } from '../../../app/report/columns.ts';
import { table } from '../../../app/report/plain-text.ts';
import { BUNDLED_CASES, type BundledCase } from '../../../native-data/case-catalogue.ts';
import type { Outcome } from '../output.ts';

export function cases(): Outcome {
  const columns = [
    textColumn<BundledCase>({ key: 'name', title: 'Name' }, ({ name }) => name),
    numberColumn<BundledCase>({ key: 'buses', title: 'Buses' }, NUMBER_STYLES.count, ({ buses }) => buses),
    textColumn<BundledCase>({ key: 'title', title: 'Network' }, ({ title }) => title),
  ];
  return {
    text: [
      table(columns, BUNDLED_CASES),
      'From PGLib-OPF, under CC BY 4.0. `gridmend info NAME` credits the authors.',
    ],
    json: { cases: BUNDLED_CASES },
    warnings: [],
  };
}

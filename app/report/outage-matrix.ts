// Which outage overloads which branch, worst first.
import type { OutageResult, ScheduleOutageStudy } from '../outages/results.ts';

export interface MatrixCell {
  /** Positions in the matrix's two lists. */
  outage: number;
  branch: number;
  /** The worst over the hours. */
  loadingPct: number;
  /** 1 and null for the outages of a single point. */
  hours: number;
  worstHour: string | null;
  /** The intact grid has this overload too, in all of those hours. */
  preExisting: boolean;
}

/** Which outage overloads which branch. Both lists have the worst first, and are cut if long. */
export interface OutageMatrix {
  outages: { outage: string; name: string }[];
  /** `branch` is the row, from 1. */
  branches: { branch: number; name: string }[];
  cells: MatrixCell[];
  /** Before the cut. */
  outageCount: number;
  branchCount: number;
}

const MATRIX_AT_MOST = { outages: 200, branches: 100 };

interface Overload extends Omit<MatrixCell, 'outage'> {
  outage: string;
  outageName: string;
  branchName: string;
}

export function pointMatrix(results: OutageResult[]): OutageMatrix {
  const overloads = results.flatMap(({ outage, name: outageName, newViolations, worsenedViolations }) =>
    [...newViolations, ...worsenedViolations].flatMap(({ kind, id, name, value }, at): Overload[] => {
      if (kind !== 'overload') return [];
      const figures = {
        loadingPct: value,
        hours: 1,
        worstHour: null,
        preExisting: at >= newViolations.length,
      };
      return [{ outage, outageName, branch: id, branchName: name, ...figures }];
    }),
  );
  return matrixOf(overloads);
}

export function hoursMatrix({ overloads }: ScheduleOutageStudy): OutageMatrix {
  return matrixOf(
    overloads.map(({ outage, outageName, id, name, worst, hours, worstHour, preExistingHours }) => ({
      ...{ outage, outageName, branch: id, branchName: name },
      ...{ loadingPct: worst, hours, worstHour, preExisting: preExistingHours === hours },
    })),
  );
}

function matrixOf(overloads: Overload[]): OutageMatrix {
  const sorted = overloads.toSorted((first, second) => second.loadingPct - first.loadingPct);
  const outages = new Map(sorted.map(({ outage, outageName }) => [outage, outageName]));
  const branches = new Map(sorted.map(({ branch, branchName }) => [branch, branchName]));
  const shownOutages = [...outages].slice(0, MATRIX_AT_MOST.outages);
  const shownBranches = [...branches].slice(0, MATRIX_AT_MOST.branches);
  const rowOf = new Map(shownOutages.map(([outage], row) => [outage, row]));
  const columnOf = new Map(shownBranches.map(([branch], column) => [branch, column]));
  return {
    outages: shownOutages.map(([outage, name]) => ({ outage, name })),
    branches: shownBranches.map(([branch, name]) => ({ branch, name })),
    cells: sorted.flatMap(({ loadingPct, hours, worstHour, preExisting, ...cell }) => {
      const [outage, branch] = [rowOf.get(cell.outage), columnOf.get(cell.branch)];
      if (outage === undefined || branch === undefined) return [];
      return { outage, branch, loadingPct, hours, worstHour, preExisting };
    }),
    outageCount: outages.size,
    branchCount: branches.size,
  };
}

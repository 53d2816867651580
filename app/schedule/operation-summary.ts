// Over all hours: how close to its operating practice the schedule was restored, and at what cost.
import type { Case, Operation } from '../grid/case.ts';
import type { HourResult, RankedBreach, RankedSetpointMove, ScheduleSummary } from './results.ts';

export class OperationTally {
  private readonly setpoints = new Map<string, RankedSetpointMove>();
  private readonly breaches = new Map<string, RankedBreach>();
  private readonly distance = { sum: 0, hours: 0, max: 0 };
  private converterMvar = 0;
  private readonly costs = { scheduled: 0, added: 0, isKnown: false };
  private readonly sums = { plain: 0, withMoves: 0, keptOn: 0, rampLimited: 0, withoutFuel: 0 };

  add(result: HourResult): void {
    const { scenario, setpointMoves = [], setpointDistancePu, addedCost } = result;
    const { sums, distance, costs } = this;
    sums.keptOn += result.keptOn?.length ?? 0;
    sums.rampLimited += Number(Boolean(result.rampLimited?.length));
    for (const breach of result.scheduleBreaches ?? []) {
      const key = `${breach.kind} ${breach.unit}`;
      const { hours, ...worst } = this.breaches.get(key) ?? { ...breach, worstHour: scenario, hours: 0 };
      const isWorse = Math.abs(breach.value - breach.limit) > Math.abs(worst.value - worst.limit);
      this.breaches.set(key, { ...(isWorse ? { ...breach, worstHour: scenario } : worst), hours: hours + 1 });
    }
    if (result.status !== 'feasible') return;
    sums.plain += Number(result.solver === 'power-flow');
    sums.withMoves += Number(setpointMoves.length > 0);
    this.converterMvar = Math.max(this.converterMvar, result.converterMvar ?? 0);
    sums.withoutFuel += result.raisedWithoutFuelMw ?? 0;
    if (setpointDistancePu) {
      distance.sum += setpointDistancePu.mean;
      distance.max = Math.max(distance.max, setpointDistancePu.max);
      distance.hours++;
    }
    if (typeof addedCost === 'number') {
      costs.scheduled += result.scheduledCost ?? 0;
      costs.added += addedCost;
      costs.isKnown = true;
    }
    for (const { unit, name, bus, fromPu, toPu } of setpointMoves) {
      const direction = toPu < fromPu ? 'lowered' : 'raised';
      const key = `${bus} ${direction} ${fromPu}`;
      const ranked = this.setpoints.get(key) ?? {
        ...{ unit, name, bus, fromPu, direction },
        ...{ hours: 0, meanToPu: 0, furthestToPu: toPu, worstHour: scenario },
      };
      this.setpoints.set(key, ranked);
      ranked.meanToPu += (toPu - ranked.meanToPu) / ++ranked.hours;
      if (Math.abs(toPu - fromPu) > Math.abs(ranked.furthestToPu - fromPu))
        [ranked.furthestToPu, ranked.worstHour] = [toPu, scenario];
    }
  }

  summary({ generators }: Case, stepHours: number): Partial<ScheduleSummary> {
    const { sums, distance, costs } = this;
    const isGiven = (...keys: (keyof Operation)[]): boolean =>
      generators.some(({ operation }) => keys.some((key) => operation?.[key] !== undefined));
    const reach = ({ meanToPu, fromPu }: RankedSetpointMove): number => Math.abs(meanToPu - fromPu);
    return {
      held: {
        minimumTimes: isGiven('minUpHours', 'minDownHours'),
        ramps: isGiven('rampUp', 'rampDown'),
        startCosts: isGiven('startCost'),
      },
      scheduledCost: costs.isKnown ? costs.scheduled : null,
      addedCost: costs.isKnown ? costs.added : null,
      hoursAsPlainFlow: sums.plain,
      hoursWithSetpointMoves: sums.withMoves,
      largestConverterMvar: this.converterMvar,
      ...(distance.hours > 0 && {
        setpointDistancePu: { mean: distance.sum / distance.hours, max: distance.max },
      }),
      setpointMoves: [...this.setpoints.values()].sort((a, b) => b.hours - a.hours || reach(b) - reach(a)),
      scheduleBreaches: [...this.breaches.values()].sort((a, b) => b.hours - a.hours),
      unitHoursKeptOn: sums.keptOn * stepHours,
      hoursRampLimited: sums.rampLimited,
      raisedWithoutFuelMwh: sums.withoutFuel * stepHours,
    };
  }
}

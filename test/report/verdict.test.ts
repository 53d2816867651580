import { describe, expect, it } from 'vitest';
import { comparisonVerdict, leadingRow } from '../../app/report/comparison-verdict.ts';
import { restorationVerdict } from '../../app/report/restoration-verdict.ts';
import { comparisonOf, row, summary } from './examples.ts';

const onSocp = (trained, benchmark, ...others) => comparisonOf(['socp'], [benchmark, trained, ...others]);
const trained = (loss, fields?) => row('socp', 'trained', loss, fields);
const benchmark = (loss, fields?) => row('socp', 'benchmark', loss, fields);

describe('the verdict on a comparison', () => {
  it('sets the best trained row against the best power flow on any source', () => {
    const rows = [
      benchmark(1e-3),
      trained(1e-5),
      row('dc', 'distributed', 2e-4),
      row('socp+dc', 'trained', 1e-6),
    ];
    const verdict = comparisonVerdict(comparisonOf(['socp', 'dc'], rows));
    expect(verdict.tone).toBe('good');
    expect(verdict.headline).toMatch(/^Trained state estimation beats the distributed.*200 times lower/);
    expect(verdict.points[0]).toContain('the sources combined');
  });

  it('says so when the benchmark wins', () => {
    const verdict = comparisonVerdict(onSocp(trained(3e-4), benchmark(1e-4)));
    expect(verdict).toMatchObject({
      tone: 'bad',
      headline: expect.stringMatching(/^The power flow \(benchmark\) beats.*3.0 times/),
    });
  });

  it('names a source on which the benchmark wins although it loses overall', () => {
    const rows = [benchmark(1e-4), trained(1e-3), row('dc', 'trained', 1e-6)];
    const verdict = comparisonVerdict(comparisonOf(['socp', 'dc'], rows));
    expect(verdict.tone).toBe('warning');
    expect(verdict.points).toContain(
      'On SOCP, the power flow (benchmark) is more accurate than the trained model.',
    );
  });

  it('says so in the headline when the control wins', () => {
    const verdict = comparisonVerdict(onSocp(trained(1e-5), benchmark(1e-3), row('socp', 'mean', 5e-6)));
    expect(verdict.tone).toBe('warning');
    expect(verdict.headline).toContain('but not the mean training solution');
  });

  it('does not rank errors that are only the solver’s rounding', () => {
    expect(comparisonVerdict(onSocp(trained(1e-28), benchmark(1e-16))).headline).toContain(
      'both match the true solutions',
    );
  });

  it('gives a gain in squares and in p.u.', () => {
    expect(comparisonVerdict(onSocp(trained(1e-8), benchmark(1e-4))).headline).toContain(
      '10,000 times lower as a mean of squares, or 100 times in p.u.',
    );
  });

  it('calls a near tie a tie', () => {
    expect(comparisonVerdict(onSocp(trained(0.99e-4), benchmark(1e-4))).headline).toContain(
      'no more accurate',
    );
  });

  it('does not let a loss that leaves out failures lead, or claim a factor for it', () => {
    const flattered = trained(1e-9, { failures: 40, feasibleShare: 0.6 });
    const complete = row('dc', 'trained', 1e-5);
    expect(leadingRow(comparisonOf(['socp', 'dc'], [flattered, complete]))).toBe(complete);
    const verdict = comparisonVerdict(onSocp(flattered, benchmark(1e-3)));
    expect(verdict.tone).toBe('bad');
    expect(verdict.headline).not.toContain('times');
  });

  it('is not good while restored points break limits', () => {
    expect(comparisonVerdict(onSocp(trained(1e-6, { feasibleShare: 0.5 }), benchmark(1e-3))).tone).toBe(
      'warning',
    );
  });

  it('claims no accuracy without true solutions', () => {
    expect(comparisonVerdict(onSocp(trained(null), benchmark(null))).headline).toContain(
      'accuracy is unknown',
    );
  });

  describe('recommends the fastest way to its accuracy', () => {
    const timed = (source, method, costGapPercent, totalSeconds, fields?) =>
      row(source, method, 1e-6, { costGapPercent, totalSeconds, ...fields });
    const rows = [
      timed('dc', 'benchmark', 0.01, 0.001, { feasibleShare: 0.3 }),
      timed('dc', 'unit', 0.8, 0.004),
      timed('dc', 'trained', 0.05, 0.005),
      timed('socp', 'trained', 0.001, 0.03),
      timed('socp', 'mean', 0, 0),
    ];
    const verdictAt = (acSeconds, from = rows) =>
      comparisonVerdict({ ...comparisonOf(['socp', 'dc'], from), acSeconds });

    it('which need not be the most accurate, and gives the ways to other accuracies', () => {
      const { headline, points } = verdictAt(0.02);
      expect(headline).toMatch(/within 0.1% .* is trained state estimation on DC: 5.00 ms/);
      expect(points[0]).toContain('4.0 times faster than AC-OPF');
      expect(points[2]).toMatch(/within 1% .* is untrained state estimation on DC/);
      expect(points[3]).toMatch(/within 0.01% .* is plain AC-OPF/);
    });

    it('which is AC-OPF when the sources take too long', () => {
      expect(verdictAt(0.005).headline).toMatch(/within 0.1% .* is plain AC-OPF: 5.00 ms/);
    });

    it('but not when the time of the sources is unknown', () => {
      const untimed = rows.map((own) => ({ ...own, totalSeconds: null }));
      expect(verdictAt(0.02, untimed).headline).not.toContain('fastest');
    });
  });

  it('admits being slower than AC-OPF', () => {
    const comparison = { ...onSocp(trained(1e-6, { totalSeconds: 0.3 }), benchmark(1e-3)), acSeconds: 0.1 };
    expect(comparisonVerdict(comparison).points.at(-1)).toContain(
      '3.0 times as long as solving AC-OPF directly',
    );
  });
});

describe('the verdict on a restoration', () => {
  const verdictOn = (fields, hold = 'limits', results = []) =>
    restorationVerdict({
      settings: { sources: ['dc'], method: 'unit', hold },
      summary: summary(fields),
      results,
    });

  it('is good only when every scenario is feasible', () => {
    expect(verdictOn({})).toMatchObject({
      tone: 'good',
      headline: expect.stringContaining('all 100 scenarios'),
    });
    expect(verdictOn({ feasibleShare: 0.99, failures: 1 })).toMatchObject({
      tone: 'warning',
      headline: 'Feasible in 99 of 100 scenarios; 1 scenario failed.',
    });
  });

  it('says why a point is not feasible, and what to try', () => {
    const worstViolation = { kind: 'flow', description: 'The flow on branch 2 is 5 MVA above its limit' };
    const verdict = verdictOn(
      { scenarios: 1, converged: 1, feasibleShare: 0, loadMismatchMva: 12, worstViolation },
      'none',
    );
    expect(verdict).toMatchObject({ tone: 'bad', headline: expect.stringMatching(/^Not feasible/) });
    expect(verdict.points.join(' ')).toMatch(/branch 2.*up to 12.0 MVA.*Limits were not held/);
  });

  it('gives the cause of a failure and no figures', () => {
    const failed = { scenario: 'peak', status: 'failed', verdict: 'Not restored: it diverged.' };
    const verdict = verdictOn({ scenarios: 1, converged: 0, failures: 1, feasibleShare: 0 }, 'limits', [
      failed,
    ]);
    expect(verdict).toEqual({
      tone: 'bad',
      headline: 'Failed: no operating point was found.',
      points: ['Scenario peak. Not restored: it diverged.'],
    });
  });
});

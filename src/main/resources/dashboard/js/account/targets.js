import { json, path } from '../lib/api.js';
import { useData } from '../lib/data.js';
import { time } from '../lib/format.js';
import { useEffect, useMemo } from '../lib/preact.js';
import { hasFigures } from './measures.js';

/**
 * The holdings beside their targets: {holdings, cashTarget, drift, name, note}. The target is the benchmark, or else the optimum.
 * An allocation on HOLD lists the holdings and not the optimum, so that is then solved here.
 */
export function useTargets({ id, valuation, allocation, terms }) {
  const { reserve, yearToDate, ...solvable } = terms;
  const mustSolve = valuation.terms != null && !terms.benchmark && allocation.status === 'HOLD';
  async function solve(signal) {
    const answer = mustSolve && (await json(path`subscriptions/${id}/what-if`, { method: 'POST', body: solvable, signal }));
    return answer && { ...answer, asOf: Date.now() };
  }
  const solved = useData(solve, [mustSolve, valuation.accountVersion, JSON.stringify(solvable)], { every: 60000 });
  // The solver may have been busy, or the first prices on their way, so a failure does not wait for the next minute.
  useEffect(() => {
    const retry = solved.error && setTimeout(solved.reload, 3000);
    return () => clearTimeout(retry);
  }, [solved.error]);
  const optimum = mustSolve ? solved.data : allocation;
  return useMemo(() => {
    const { holdings, cashTargetWeight, drift, ownTerms } = valuation;
    if (terms.benchmark) {
      const source = ownTerms && !ownTerms.benchmark ? 'the model’s weights' : 'the account’s benchmark';
      return { holdings, cashTarget: cashTargetWeight, drift, name: 'Target', note: `The targets are ${source}.` };
    }
    if (!optimum && solved.error) return { holdings, note: `The optimum could not be found. ${solved.error.message}` };
    if (!optimum || !hasFigures(optimum) || optimum.trades.length === 0) {
      return {
        holdings,
        note: valuation.modelFault ? 'There are no targets until the model applies.' : 'The account has no benchmark to drift from.',
      };
    }
    return besideOptimum(valuation, optimum);
  }, [valuation, optimum, solved.error]);
}

function besideOptimum(valuation, { positions, cash, capital, asOf }) {
  const targets = new Map(positions.map((position) => [position.symbol, position.weight]));
  const held = new Set(valuation.holdings.map((holding) => holding.symbol));
  const bought = positions.filter(({ symbol }) => !held.has(symbol)).map(({ symbol }) => ({ symbol, shares: 0, value: 0, weight: 0 }));
  const holdings = [...valuation.holdings, ...bought].map((holding) => {
    const targetWeight = targets.get(holding.symbol) ?? 0;
    return { ...holding, targetWeight, drift: holding.weight == null ? null : holding.weight - targetWeight };
  });
  const drift = valuation.cashWeight == null ? null : Math.max(...holdings.map((holding) => Math.abs(holding.drift ?? 0)));
  return {
    holdings,
    cashTarget: cash / capital,
    drift,
    name: 'Optimum',
    note: `With no benchmark, the target is the optimum as of ${time(asOf)}.`,
  };
}

import type { Dual } from './prices/dual.js';
import type { Residual } from './residual.js';
import { settle } from './settle.js';
import { demandItems } from '../../circuit/demand.js';
import type { ClosedBranches } from '../../circuit/restrict.js';
import { FREE, type Assignment } from '../../model/propagator.js';
import { flagsAt, indicesWhere } from '../../support/arrays.js';
import type { Means } from '../context.js';
import { addTo } from '../../support/sparse.js';

/** The residual problem with an item taken and left out, the likelier first. Of a few items, it is the one that settles most. */
export function split(residual: Residual, dual: Dual, { meter, tuning }: Means): Residual[] {
  const { formula, circuit, model, limits } = residual;
  const variableOf = new Map(Array.from(formula.item, (item, variable) => [item, variable]));
  const isLeaf = flagsAt(circuit.item.subarray(1), model.size.length);
  const shares = dual.shares();
  const isFraction = (item: number): boolean => shares[item] > 1e-4 && shares[item] < 1 - 1e-4;
  const open = indicesWhere(shares.length, (item) => isFraction(item) && (isLeaf[item] === 1 || variableOf.has(item)));
  const undecided = open.length > 0 ? open : [...(formula.variableCount > 0 ? formula.item : circuit.item.subarray(1))];
  const shareOf = (item: number): number => (isFraction(item) ? shares[item] : 0.5);
  const weights = model.profit.map((profit) => 1 + Math.abs(profit));
  limits.forEach(({ amounts: { indices, values } }, limit) =>
    addTo(weights, { indices, values: values.map(Math.abs) }, dual.prices[limit]),
  );
  const demandOf = (item: number, value: number): [ClosedBranches | undefined, Assignment] => {
    const values = formula.blank();
    if (!variableOf.has(item)) return [demandItems(circuit, value ? [item] : [], value ? [] : [item]), values];
    values[variableOf.get(item)!] = value;
    return [undefined, values];
  };

  /** How far the relaxation has to move, by what the item's value settles. */
  const impactOf = (item: number, value: number): number => {
    const [closedBranches, values] = demandOf(item, value);
    const settled = settle(residual, closedBranches, values, meter);
    if (!settled) return Infinity;
    const isFixed = flagsAt(settled.fixed, model.size.length);
    const isOpen = flagsAt(settled.circuit.item.subarray(1), model.size.length);
    meter.spend(undecided.length * 4 + model.size.length / 8);
    return undecided.reduce((sum, other) => {
      const isSettled = !isOpen[other] && values[variableOf.get(other)!] !== FREE;
      return isSettled ? sum + weights[other] * Math.abs(isFixed[other] - shareOf(other)) : sum;
    }, 0);
  };

  const { start } = formula.occurrences;
  const promiseOf = (item: number): number => {
    const at = 2 * (variableOf.get(item) ?? NaN);
    const links = Number.isNaN(at) ? 1 : (1 + start[at + 1] - start[at]) * (1 + start[at + 2] - start[at + 1]);
    return links * weights[item] * shareOf(item) * (1 - shareOf(item));
  };
  const ranked = undecided.map((item) => ({ item, promise: promiseOf(item) })).sort((a, b) => b.promise - a.promise);
  const stride = Math.ceil(ranked.length / (tuning.branching.spreadCandidates + 1));
  let best = { score: -1, item: ranked[0].item };
  for (const { item } of ranked.filter(
    (_, rank) => rank < tuning.branching.connectedCandidates || rank % stride === 0,
  )) {
    const score = best.score < Infinity ? impactOf(item, 0) * impactOf(item, 1) : 0;
    if (score > best.score) best = { score, item };
  }
  const likelier = Math.round(shareOf(best.item));
  return [likelier, 1 - likelier].flatMap((value) => residual.narrow(...demandOf(best.item, value), meter) ?? []);
}

import type { Circuit } from '../../circuit/circuit.js';
import { commonDivisor, floats } from '../../support/arrays.js';

/** It is switched off by this name, and counted as part of the cardinality price. */
export const BONUS_WEIGHTS = 'bonus weights';
const SAMPLE_SIZE = 12;
const HEAVIEST = 16;

/**
 * By leaf: how often the cardinality bound counts it. Where each profit is a rate of the size plus a few steps of a bonus,
 * it is those steps, and otherwise 1. The rate is the commonest slope between the leaves of a sample. O(leaves).
 */
export function weightsOf({ leafCount, size, profit }: Circuit): Float64Array {
  const stride = Math.ceil(leafCount / SAMPLE_SIZE);
  const votes = new Map<number, number>();
  let rate = NaN;
  for (let one = 1; one < leafCount; one += stride) {
    for (let other = 1; other < one; other += stride) {
      const slope = (profit[one] - profit[other]) / (size[one] - size[other]);
      if (!Number.isFinite(slope)) continue;
      votes.set(slope, (votes.get(slope) ?? 0) + 1);
      if (votes.get(slope)! > (votes.get(rate) ?? 2)) rate = slope;
    }
  }
  const ones = floats(leafCount).fill(1, 1);
  if (Number.isNaN(rate)) return ones;
  const bonus = profit.map((own, leaf) => Math.abs(Math.round(own - rate * size[leaf])));
  if (!bonus.every(Number.isSafeInteger) || !bonus.some(Boolean)) return ones;
  const step = commonDivisor(bonus);
  return bonus.every((own) => own <= HEAVIEST * step) ? bonus.map((own) => own / step) : ones;
}

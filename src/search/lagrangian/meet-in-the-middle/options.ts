import { partsOf, type Circuit, type Node } from '../../../circuit/circuit.js';
import { chooseBest, roundingMargin } from '../../circuit/valuation.js';
import { floats, magnitude } from '../../../support/arrays.js';
import type { Meter } from '../../../support/meter.js';
import { scramble } from '../../../support/random.js';
import type { Means } from '../../context.js';

/** One selection below a node. */
export interface Option {
  /** Its profit less its amounts at the prices. */
  readonly reducedProfit: number;
  /** Its profit, and then its amount under each limit. */
  readonly totals: readonly number[];
  /** Of the amounts. The hash of a sum is the sum of the hashes. */
  readonly hash: number;
  /** A leaf, or the two options that it joins. */
  readonly from: Node | readonly [Option, Option];
}

const BYTES_PER_OPTION = 160;

export function leavesIn(option: Option): Node[] {
  const leaves: Node[] = [];
  for (const pending = [option]; pending.length > 0;) {
    const { from } = pending.pop()!;
    if (typeof from !== 'number') pending.push(...from);
    else if (from > 0) leaves.push(from);
  }
  return leaves;
}

/**
 * For each independent part of the circuit, its selections that lose at most `threshold` against its best, best first. Of
 * those with the same amounts, one is kept. `columns` has the leaves' profits and then their amounts. Undefined if a part has
 * too many. Linear in what the nodes' lists hold.
 */
export function listOptions(
  circuit: Circuit,
  columns: Float64Array[],
  prices: number[],
  threshold: number,
  { meter, tuning }: Means,
): Option[][] | undefined {
  const { leafCount, nodeCount, isOr, left, right } = circuit;
  const lists: Option[][] = [];
  const best = floats(nodeCount);
  for (let leaf = 0; leaf < leafCount; leaf++) {
    const totals = columns.map((column) => column[leaf]);
    best[leaf] = prices.reduce((reducedProfit, price, limit) => reducedProfit - price * totals[limit + 1], totals[0]);
    const hash = prices.reduce((sum, _, limit) => (sum + Math.imul(totals[limit + 1], scramble(limit + 1) | 1)) | 0, 0);
    lists.push([{ reducedProfit: best[leaf], totals, hash, from: leaf }]);
  }
  chooseBest(circuit, best, meter);

  // By node: the least reduced profit that a selection below it may have, on the cheapest way there.
  const least = floats(nodeCount).fill(Infinity);
  const margin = roundingMargin(nodeCount, magnitude(best.subarray(0, leafCount)), false);
  const parts = partsOf(circuit);
  for (const part of parts) least[part] = best[part] - threshold - margin;
  for (let gate = nodeCount - 1; gate >= leafCount; gate--) {
    least[left[gate]] = Math.min(least[left[gate]], least[gate] - (isOr[gate] ? 0 : best[right[gate]]));
    least[right[gate]] = Math.min(least[right[gate]], least[gate] - (isOr[gate] ? 0 : best[left[gate]]));
  }

  for (let gate = leafCount; gate < nodeCount; gate++) {
    const [first, second] = [lists[left[gate]], lists[right[gate]]];
    const options = isOr[gate]
      ? first.concat(second).filter(({ reducedProfit }) => reducedProfit >= least[gate])
      : joinAll(first, second, least[gate], meter);
    meter.spend(30 + 20 * options.length);
    if (options.length > tuning.branching.mostOptions) return undefined;
    lists.push(
      options.length > 1 ? withoutRepeats(options.sort((a, b) => b.reducedProfit - a.reducedProfit)) : options,
    );
  }
  return parts.map((part) => lists[part]);
}

function joinAll(firsts: Option[], seconds: Option[], least: number, meter: Meter): Option[] {
  const joined: Option[] = [];
  for (const first of firsts) {
    for (const second of seconds) {
      if (first.reducedProfit + second.reducedProfit < least) break;
      meter.spend(40 + 2 * first.totals.length);
      meter.hold(BYTES_PER_OPTION + 8 * first.totals.length);
      const totals = first.totals.map((total, column) => total + second.totals[column]);
      joined.push({
        reducedProfit: first.reducedProfit + second.reducedProfit,
        totals,
        hash: (first.hash + second.hash) | 0,
        from: [first, second],
      });
    }
  }
  return joined;
}

function withoutRepeats(options: Option[]): Option[] {
  const byHash = new Map<number, Option>();
  return options.filter((option) => {
    const earlier = byHash.get(option.hash);
    if (!earlier) byHash.set(option.hash, option);
    return !earlier?.totals.every((total, column) =>
      column === 0 ? total >= option.totals[0] : total === option.totals[column],
    );
  });
}

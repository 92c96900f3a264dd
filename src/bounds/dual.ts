import { itemsChosen } from '../circuit/circuit.js';
import type { Incumbent } from '../engine/incumbent.js';
import { bestSelections, findCrossing, PROHIBITIVE_PRICE } from '../engine/relaxation.js';
import { closeDetours, roundingMargin, valueAtPrice } from '../engine/valuation.js';
import { FREE, type Assignment } from '../model/formula.js';
import { flagsAt, magnitude, sumAt } from '../support/arrays.js';
import type { Budget } from '../support/budget.js';
import { ClausePrices } from './clause-prices.js';
import { ClosureCuts } from './cuts.js';
import type { Mixture } from './mixture.js';

const BISECTIONS = 18;
/** A balance within this share of the mean profit counts as undecided. */
const DOUBT = 1e-3;
/** Sweeps at each price: as many as this work buys, within these limits. */
const SWEEPING_WORK = 4e6;
const FEWEST_SWEEPS = 6;
const MOST_SWEEPS = 25;

/** The Lagrangian relaxation of a mixture: one price on the capacity, shared by the circuit and the formula. */
export interface Dual {
  /** On the whole profit. */
  readonly bound: number;
  readonly price: number;
  /** The items that the relaxation takes only a fraction of. */
  readonly undecided: number[];
  /** What is left if no choice may cost more than `affordable` against the bound. */
  narrow(affordable: number): Mixture | undefined;
}

/** The formula's share of the relaxation. */
interface Share {
  readonly price: number;
  readonly bound: number;
  readonly undecided: number[];
  fix(affordable: number): Assignment;
}

/** A first guess at the price. */
export function averagePrice({ circuit, formula }: Mixture): number {
  return (
    (1 + magnitude(formula.profit) + magnitude(circuit.profit)) /
    (1 + magnitude(formula.size) + magnitude(circuit.size))
  );
}

export function relaxMixture(mixture: Mixture, incumbent: Incumbent, budget: Budget): Dual {
  const { circuit, formula, capacity, fixedProfit } = mixture;
  const share = formula.isClosureProblem()
    ? shareByCuts(mixture, incumbent, budget)
    : shareByClausePrices(mixture, budget);
  const { price, undecided } = share;
  const valuation = valueAtPrice(circuit, capacity, price, budget);
  const total = Math.abs(fixedProfit) + magnitude(circuit.profit) + magnitude(formula.profit);
  const margin = roundingMargin(
    1000,
    total + price * (capacity + magnitude(circuit.size) + magnitude(formula.size)),
    false,
  );
  return {
    bound: fixedProfit + valuation.bound + share.bound + margin,
    price,
    undecided,
    narrow: (affordable) => mixture.narrow(closeDetours(circuit, valuation, affordable), share.fix(affordable), budget),
  };
}

function shareByCuts(mixture: Mixture, incumbent: Incumbent, budget: Budget): Share {
  const { circuit, formula, capacity, knapsack } = mixture;
  const cuts = new ClosureCuts(formula, budget);
  const bestOfCircuit = bestSelections(circuit, budget);
  const crossing = findCrossing(capacity, (price) => {
    const closure = price === PROHIBITIVE_PRICE ? [] : formula.itemsChosen(cuts.solve(price).isChosen);
    const items = closure.concat(itemsChosen(circuit, bestOfCircuit(price).choices));
    mixture.offer(incumbent, items);
    return { size: sumAt(knapsack.size, items), profit: sumAt(knapsack.profit, items), closure };
  });
  const price = crossing?.price ?? 0;
  const { bound } = cuts.solve(price);
  const isUnder = flagsAt(crossing?.under.closure ?? [], knapsack.size.length);
  const undecided = crossing?.over?.closure.filter((item) => !isUnder[item]) ?? [];
  return { price, undecided, bound: crossing ? bound : -Infinity, fix: (affordable) => cuts.fix(affordable) };
}

/** Bisects the price on whether the relaxed selection fits, and keeps the lowest bound met on the way. */
function shareByClausePrices(mixture: Mixture, budget: Budget): Share {
  const { circuit, formula, capacity } = mixture;
  const prices = new ClausePrices(formula, budget);
  const bestOfCircuit = bestSelections(circuit, budget);
  const sweeps = Math.max(FEWEST_SWEEPS, Math.min(MOST_SWEEPS, SWEEPING_WORK / formula.clauses.entries.length));
  let best = { ...prices.solve(0, 0), price: 0, total: Infinity };
  let price = averagePrice(mixture);
  for (let step = 0, low = 0, high = Infinity; step < BISECTIONS; step++) {
    const { bound, balance } = prices.solve(price, sweeps);
    const selection = bestOfCircuit(price);
    const total = bound + selection.profit + price * (capacity - selection.size);
    if (total < best.total) best = { bound, balance, price, total };
    const tie = 1e-6 * price;
    const size = balance.reduce(
      (sum, own, variable) => sum + formula.size[variable] * (own > tie ? 1 : own < -tie ? 0 : 0.5),
      selection.size,
    );
    if (size > capacity) low = price;
    else high = price;
    price = high === Infinity ? 4 * low : low === 0 ? high / 4 : (low + high) / 2;
  }
  const doubt = (DOUBT * magnitude(formula.profit)) / formula.variableCount;
  return {
    ...best,
    undecided: formula.itemsChosen(best.balance.map((own) => Number(Math.abs(own) <= doubt))),
    fix: (affordable) => Int8Array.from(best.balance, (own) => (Math.abs(own) > affordable ? Number(own > 0) : FREE)),
  };
}

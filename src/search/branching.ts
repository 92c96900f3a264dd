import { relaxMixture } from '../bounds/dual.js';
import type { Mixture } from '../bounds/mixture.js';
import type { Turn } from '../bounds/turn.js';
import { BYTES_PER_NODE } from '../circuit/builder.js';
import type { Incumbent } from '../engine/incumbent.js';
import { search } from '../engine/search.js';
import type { Assignment, Formula } from '../model/formula.js';
import { flagsAt, indicesWhere } from '../support/arrays.js';
import type { Budget } from '../support/budget.js';
import { Heap } from '../support/heap.js';

const CANDIDATES = 10;

/** Branching gets another turn if the last one cut the gap to this share. */
const PAYING_GAP_FACTOR = 0.75;

/** Each search has one tree, which a later turn takes up where an earlier one left it. */
const trees = new WeakMap<Incumbent, Branching>();

export function branchToTheEnd({ mixture, incumbent, budget }: Turn): void {
  if (!trees.has(incumbent)) trees.set(incumbent, new Branching(mixture, incumbent, budget));
  trees.get(incumbent)!.run();
}

export function branchWhileItPays(turn: Turn): void {
  const { incumbent, budget, allowance } = turn;
  let gap;
  do {
    gap = incumbent.bound - incumbent.profit;
    if (budget.attempt(allowance, () => branchToTheEnd(turn)) !== 'allowance') return;
  } while (incumbent.bound - incumbent.profit < PAYING_GAP_FACTOR * gap);
}

interface Branch {
  readonly mixture: Mixture;
  readonly bound: number;
}

/**
 * Branch and bound on the formula's variables, only until what is left has a circuit for the engine. Best bound first,
 * and depth first while memory is short. Exact for any numbers; exponential at worst. It can be interrupted and resumed.
 */
class Branching {
  private readonly open = new Heap<Branch>((a, b) => a.bound > b.bound);
  /** The branch in hand is the last, and stays here until it is done. */
  private readonly deep: Branch[];
  private bytes: number;

  constructor(
    whole: Mixture,
    private readonly incumbent: Incumbent,
    private readonly budget: Budget,
  ) {
    this.deep = [{ mixture: whole, bound: incumbent.bound }];
    this.bytes = bytesOf(whole);
  }

  /** Returns once the incumbent is settled. */
  run(): void {
    const { incumbent, budget, open, deep } = this;
    while (!incumbent.isSettled) {
      if (deep.length === 0) deep.push(open.pop()!);
      budget.ensure(this.bytes);
      const halves = this.split(deep.at(-1)!);
      this.bytes -= bytesOf(deep.pop()!.mixture);
      for (const half of halves) {
        this.bytes += bytesOf(half.mixture);
        if (this.bytes < budget.freeBytes / 4) open.push(half);
        else deep.push(half);
      }
      incumbent.limit(deep.reduce((most, { bound }) => Math.max(most, bound), open.entries[0]?.bound ?? -Infinity));
    }
  }

  private split({ mixture, bound: inherited }: Branch): Branch[] {
    const { incumbent, budget } = this;
    if (inherited < incumbent.target) return [];
    budget.spend(5000 + mixture.knapsack.size.length);
    if (mixture.isCircuit) {
      search(mixture.toSubproblem(), incumbent, budget, { isWhole: false });
      return [];
    }
    const dual = relaxMixture(mixture, incumbent, budget);
    const bound = Math.min(inherited, dual.bound);
    if (bound < incumbent.target || bound === -Infinity) return [];
    const narrowed = incumbent.items ? dual.narrow(dual.bound - incumbent.target) : mixture;
    if (!narrowed || narrowed.isCircuit) return narrowed ? [{ mixture: narrowed, bound }] : [];
    const isUndecided = flagsAt(dual.undecided, mixture.knapsack.size.length);
    return bestSplit(narrowed.formula, isUndecided, budget)
      .flatMap((values) => narrowed.narrow(undefined, values, budget) ?? [])
      .map((half) => ({ mixture: half, bound }));
  }
}

/** Among the best connected variables that the relaxation leaves undecided, both values of the one that forces most. */
function bestSplit(formula: Formula, isUndecided: Uint8Array, budget: Budget): Assignment[] {
  const {
    variableCount,
    item,
    occurrences: { start },
  } = formula;
  const linksOf = (variable: number): number =>
    (1 + start[2 * variable + 1] - start[2 * variable]) * (1 + start[2 * variable + 2] - start[2 * variable + 1]);
  const undecided = indicesWhere(variableCount, (variable) => isUndecided[item[variable]] === 1);
  const variables = undecided.length > 0 ? undecided : indicesWhere(variableCount, () => true);
  let best = { score: -1, halves: [] as Assignment[] };
  for (const variable of variables.toSorted((a, b) => linksOf(b) - linksOf(a)).slice(0, CANDIDATES)) {
    const halves = [0, 1]
      .map((value) => formula.blank().fill(value, variable, variable + 1))
      .filter((values) => formula.propagate(values, budget));
    const forced = halves.map((values) => variables.reduce((count, other) => count + Number(values[other] >= 0), 0));
    const score = halves.length < 2 ? Infinity : forced[0] * forced[1];
    if (score > best.score) best = { score, halves };
  }
  return best.halves;
}

function bytesOf({ circuit, formula, fixed }: Mixture): number {
  return (
    2000 +
    BYTES_PER_NODE * (circuit.nodeCount + formula.variableCount) +
    16 * (formula.clauses.entries.length + fixed.length)
  );
}

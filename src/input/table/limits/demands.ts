import type { Budgets, Rule } from '../../../generated/types.js';
import { MOST_BUDGETS, mostUses } from '../../../instance/budgets.js';
import type { Limits } from '../../../instance/instance.js';
import { KnapgraphError } from '../../../support/errors.js';
import type { Range } from '../../../support/ranges.js';
import type { Sparse } from '../../../support/sparse.js';
import type { NumberColumn } from '../values/numbers.js';

/** The budgets and the rules that a table's limits become. */
export class Demands {
  readonly rules: Rule[] = [];
  /** By the name of a budget. */
  readonly uses = new Map<string, Sparse>();
  readonly readings = new Map<string, NumberColumn>();
  private readonly ranges = new Map<string, Range>();
  /** The budgets that hold in each period, and not for the plan as a whole. */
  private readonly inEachPeriod = new Set<string>();
  private useCount = 0;
  private idCount = 0;

  constructor(private readonly limits: Limits) {}

  get budgets(): Budgets {
    return Object.fromEntries([...this.ranges].filter(([name]) => !this.inEachPeriod.has(name)));
  }

  get periodBudgets(): Budgets {
    return Object.fromEntries([...this.ranges].filter(([name]) => this.inEachPeriod.has(name)));
  }

  holdInEachPeriod(names: string[]): void {
    for (const name of names) this.inEachPeriod.add(name);
  }

  /** Gives the budget's name, which gets a number if it is taken. `source` is what a refusal blames. */
  addBudget(wanted: string, range: Range, uses: Sparse, source: string, reading?: NumberColumn): string {
    if (this.uses.size === MOST_BUDGETS) throw pastLimit(source, 'budgets', MOST_BUDGETS, 'Limit fewer groups');
    if ((this.useCount += uses.values.length) > mostUses(this.limits))
      throw pastLimit(
        source,
        'uses of budgets',
        mostUses(this.limits),
        'Limit fewer groups, or raise KNAPGRAPH_SOLVE_MEMORY_BYTES',
      );
    let name = wanted;
    for (let number = 2; this.uses.has(name); number++) name = `${wanted} (${number})`;
    this.ranges.set(name, range);
    this.uses.set(name, uses);
    if (reading) this.readings.set(name, reading);
    return name;
  }

  addRule(rule: Rule, source: string): void {
    const most = 2 * this.limits.maxEdges;
    if ((this.idCount += rule.of.length) > most)
      throw pastLimit(source, 'ids in rules', most, 'Count fewer items, or raise KNAPGRAPH_MAX_EDGES');
    this.rules.push(rule);
  }
}

function pastLimit(source: string, what: string, limit: number, remedy: string): KnapgraphError {
  return new KnapgraphError(
    'limit-exceeded',
    `With ${source}, the request has more ${what} than the limit of ${limit}. ${remedy}.`,
  );
}

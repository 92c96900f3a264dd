import { isDeepStrictEqual } from 'node:util';
import type { Budgets, Rule } from '../../../generated/types.js';
import { MOST_BUDGETS, mostUses } from '../../../instance/budgets.js';
import type { Limits } from '../../../instance/instance.js';
import { tidy } from '../../../support/decimal.js';
import { KnapgraphError } from '../../../support/errors.js';
import type { Range } from '../../../support/ranges.js';
import type { Sparse } from '../../../support/sparse.js';
import type { NumberColumn } from '../values/numbers.js';

/** A budget's range, and the periods in which that holds. With none, it is for the plan as a whole. */
interface Scope {
  readonly range: Range;
  readonly periods?: number[];
}

/** The budgets and the rules that a table's limits become. */
export class Demands {
  readonly rules: Rule[] = [];
  /** By the name of a budget. */
  readonly uses = new Map<string, Sparse>();
  readonly readings = new Map<string, NumberColumn>();
  /** The names of those that count the items in a period. */
  readonly periodCounts = new Set<string>();
  private readonly scopes = new Map<string, Scope[]>();
  private useCount = 0;
  private idCount = 0;

  constructor(private readonly limits: Limits) {}

  /** Those of one period, or with none those of the whole plan. */
  budgetsIn(period: number | undefined): Budgets {
    const holds = (periods?: number[]): boolean =>
      period === undefined ? !periods : periods?.includes(period) === true;
    const entries = [...this.scopes].flatMap(([name, scopes]) =>
      scopes.filter(({ periods }) => holds(periods)).map(({ range }) => [name, range] as const),
    );
    return Object.fromEntries(entries);
  }

  /** Whether the budget's latest range holds whatever is chosen, with up to so many `copies` of each item. Linear in its uses. */
  isAlwaysKept(name: string, copies?: Float64Array): boolean {
    const { atLeast = -Infinity, atMost = Infinity } = this.scopes.get(name)!.at(-1)!.range;
    const { indices, values } = this.uses.get(name)!;
    let [lowest, highest] = [0, 0];
    values.forEach((amount, entry) => {
      if (amount < 0) lowest += amount * (copies?.[indices[entry]] ?? 1);
      else highest += amount * (copies?.[indices[entry]] ?? 1);
    });
    return atLeast <= tidy(lowest) && tidy(highest) <= atMost;
  }

  /** Gives the budget's name, which gets a number if it is taken. `source` is what a refusal blames. A goal's total has no scope. */
  addBudget(wanted: string, scope: Scope | undefined, uses: Sparse, source: string, reading?: NumberColumn): string {
    if (scope && this.continues(wanted, scope, uses)) {
      this.scopes.get(wanted)!.push(scope);
      return wanted;
    }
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
    if (scope) this.scopes.set(name, [scope]);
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

  /** Whether a budget adds up the same, but only in other periods. A team with less room in one sprint is still one team. */
  private continues(name: string, { periods }: Scope, uses: Sparse): boolean {
    const isApart = (other: Scope): boolean => other.periods?.every((period) => !periods!.includes(period)) === true;
    return (
      periods !== undefined &&
      this.scopes.get(name)?.every(isApart) === true &&
      isDeepStrictEqual(this.uses.get(name), uses)
    );
  }
}

function pastLimit(source: string, what: string, limit: number, remedy: string): KnapgraphError {
  return new KnapgraphError(
    'limit-exceeded',
    `With ${source}, the request has more ${what} than the limit of ${limit}. ${remedy}.`,
  );
}

// A limit that does not bind should cost next to nothing. So a problem is first solved under one limit alone. That bounds
// it, and settles it unless a better selection breaks another limit.
import type { Residual } from './residual.js';
import { Incumbent } from '../incumbent.js';
import { flagsAt, sumAt } from '../../support/arrays.js';
import { dot } from '../../support/sparse.js';

const OVERSTEPPED = new Error('A limit that was left out binds');

/** Stands in for an incumbent while limits are left out, and passes on what keeps them all. */
export class RelaxedIncumbent extends Incumbent {
  constructor({ model }: Residual, incumbent: Incumbent, isWhole: boolean) {
    super(incumbent.bound, incumbent.epsilon, (profit, bound) => {
      if (this.method === 'milp') incumbent.method = 'milp';
      if (isWhole) incumbent.limit(bound);
      if (profit === undefined || profit <= incumbent.profit) return;
      const items = this.items!;
      const isChosen = flagsAt(items, model.size.length);
      if (
        sumAt(model.size, items) > model.capacity ||
        model.limits.some(({ amounts, most }) => dot(amounts, isChosen) > most)
      )
        throw OVERSTEPPED;
      incumbent.offer(profit, () => items);
    });
    this.profit = incumbent.profit;
    this.items = incumbent.items;
    this.target = incumbent.target;
  }
}

/** Throws on any error but the one that says that the other limits matter. */
export function expectOverstep(error: unknown): void {
  if (error !== OVERSTEPPED) throw error;
}

// What a unit of each limit and each rule is worth. At such prices a network is a prize-collecting Steiner problem.
import { formulaOf } from '../../model/model.js';
import { unconnected, type Network } from '../../model/network.js';
import { magnitude, meanOfPositive } from '../../support/arrays.js';
import { addTo, sparseOf } from '../../support/sparse.js';
import type { Context } from '../context.js';
import { rowsOf, type Row } from '../linear/program.js';
import { fractionalBound } from '../local/first-pass.js';

export class Prices {
  constructor(
    private readonly profit: Float64Array,
    /** The capacity, the other limits, and the clauses. */
    readonly rows: readonly Row[],
    /** By row. None is negative. */
    public byRow: Float64Array,
  ) {}

  /** Each price times its own factor. */
  scaled(factorOf: () => number): Prices {
    return new Prices(
      this.profit,
      this.rows,
      this.byRow.map((price) => factorOf() * price),
    );
  }

  /** By item: its profit less what it uses. Then what the rows are worth in all, and the absolute total of all those numbers. */
  valuation(): { worths: Float64Array; refund: number; total: number } {
    const worths = this.profit.slice();
    let [refund, total] = [0, magnitude(worths)];
    this.rows.forEach(({ amounts, most }, row) => {
      const price = this.byRow[row];
      if (price === 0) return;
      addTo(worths, amounts, -price);
      refund += price * most;
      total += price * (magnitude(amounts.values) + Math.abs(most));
    });
    return { worths, refund, total };
  }
}

/** The prices that the techniques for networks share, and improve. */
export function pricesOf({ model, tuning }: Context): Prices {
  const { size, profit, capacity, limits } = model as Network;
  const rows = [
    { amounts: sparseOf(size), most: capacity },
    ...limits,
    ...rowsOf(formulaOf(unconnected(model), []).clauses),
  ];
  const byRow = new Float64Array(rows.length);
  if (rows.length === 1 || capacity < magnitude(size))
    byRow[0] =
      fractionalBound(model).price || (tuning.networks.leastPrice * meanOfPositive(profit)) / meanOfPositive(size);
  return new Prices(profit, rows, byRow);
}

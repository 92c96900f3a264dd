import type { Technique, Context } from '../context.js';
import { flagsAt } from '../../support/arrays.js';
import { Random } from '../../support/random.js';
import { treeOf } from '../lagrangian/branching.js';

/**
 * Large neighborhood search. Each round holds a random share of the variables as the incumbent has them, sooner those
 * with many links, so that the rest is nearly a tree and the engine finds its best. The share shrinks while that
 * succeeds, and grows when it does not. Ends after many rounds with no gain. Proves nothing.
 */
export const NEIGHBORHOODS: Technique = {
  name: 'neighborhoods',
  kind: 'plain',
  appliesTo: ({ residual }) => !residual.isCircuit,
  begin: () => (context) => (context.meter.attempt(context.allowance, () => searchUntilStale(context)), true),
};

function searchUntilStale(context: Context): void {
  const { residual, incumbent, meter, tuning } = context;
  const { formula, model, circuit } = residual;
  const { variableCount, item, occurrences, clauses } = formula;
  const meanLinks = clauses.entries.length / variableCount;
  const random = new Random(Math.round(meter.work));
  let share = 0.3;
  for (
    let failures = 0;
    failures < tuning.neighborhoods.mostFailures && incumbent.ways && !incumbent.isSettled;
    failures++
  ) {
    const { profit } = incumbent;
    const isChosen = flagsAt(incumbent.ways, model.size.length);
    const values = formula.blank().map((free, variable) => {
      const links = occurrences.start[2 * variable + 2] - occurrences.start[2 * variable];
      return random.fraction() < Math.min(0.9, (share * links) / meanLinks) ? isChosen[item[variable]] : free;
    });
    let isWide = true;
    meter.attempt(tuning.neighborhoods.workPerLiteral * (clauses.entries.length + circuit.nodeCount), () => {
      const rest = residual.narrow(undefined, values, meter);
      if (rest?.isCircuit) treeOf(rest, context.dual, context, -Infinity).run();
      isWide = rest?.isCircuit === false;
    });
    meter.spend(tuning.neighborhoods.workPerNode * circuit.nodeCount);
    share *= isWide ? 1.2 : 0.9;
    if (incumbent.profit > profit) failures = 0;
  }
}

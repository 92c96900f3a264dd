import type { Technique, Turn } from '../technique.js';
import { flagsAt } from '../../support/arrays.js';
import { Random } from '../../support/random.js';
import { TUNING } from '../tuning.js';

/**
 * Large neighborhood search. Each round holds a random share of the variables as the incumbent has them, sooner those
 * with many links, so that the rest is nearly a tree and the engine finds its best. The share shrinks while that
 * succeeds, and grows when it does not. Ends after many rounds with no gain. Proves nothing.
 */
export const NEIGHBORHOODS: Technique = {
  name: 'neighborhoods',
  appliesTo: ({ residual }) => !residual.isCircuit,
  begin: () => (turn) => (turn.meter.attempt(turn.allowance, () => searchUntilStale(turn)), true),
};

function searchUntilStale(turn: Turn): void {
  const { residual, incumbent, meter } = turn;
  const { formula, model, circuit } = residual;
  const { variableCount, item, occurrences, clauses } = formula;
  const meanLinks = clauses.entries.length / variableCount;
  const random = new Random(Math.round(meter.work));
  let share = 0.3;
  for (
    let failures = 0;
    failures < TUNING.neighborhoods.mostFailures && incumbent.items && !incumbent.isSettled;
    failures++
  ) {
    const { profit } = incumbent;
    const isChosen = flagsAt(incumbent.items, model.size.length);
    const values = formula.blank().map((free, variable) => {
      const links = occurrences.start[2 * variable + 2] - occurrences.start[2 * variable];
      return random.fraction() < Math.min(0.9, (share * links) / meanLinks) ? isChosen[item[variable]] : free;
    });
    let isWide = true;
    meter.attempt(TUNING.neighborhoods.workPerLiteral * (clauses.entries.length + circuit.nodeCount), () => {
      const rest = residual.narrow(undefined, values, meter);
      if (rest?.isCircuit) turn.solvePart(rest);
      isWide = rest?.isCircuit === false;
    });
    meter.spend(TUNING.neighborhoods.workPerNode * circuit.nodeCount);
    share *= isWide ? 1.2 : 0.9;
    if (incumbent.profit > profit) failures = 0;
  }
}

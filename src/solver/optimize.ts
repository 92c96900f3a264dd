import type { Mixture } from '../bounds/mixture.js';
import { Incumbent, type ProgressListener } from '../engine/incumbent.js';
import { search } from '../engine/search.js';
import { isUndirected, partitionIntoStars } from '../heuristics/stars.js';
import type { Knapsack } from '../instance/instance.js';
import { DEFAULT_MAX_WIDTH } from '../recurrences/treewidth.js';
import { SCHEDULE, type Step } from '../search/schedule.js';
import { searchMixture } from '../search/search.js';
import { WORK_PER_MILLISECOND, type Budget } from '../support/budget.js';
import { makePlan } from './plan.js';

/** What a solve may use. Tests take some of it away, so as to force the rest. */
export interface Techniques {
  readonly maxWidth: number;
  readonly steps: Step[];
}

export const ALL_TECHNIQUES: Techniques = { maxWidth: DEFAULT_MAX_WIDTH, steps: SCHEDULE };

/** Searches until the incumbent is settled, or the budget interrupts. */
export class Optimizer {
  constructor(
    private readonly budget: Budget,
    private readonly timeLimitMs: number,
    private readonly techniques: Techniques = ALL_TECHNIQUES,
  ) {}

  async optimize(mixture: Mixture | undefined, incumbent: Incumbent): Promise<void> {
    if (!mixture || mixture.capacity < 0) return incumbent.limit(-Infinity);
    if (mixture.isCircuit) return search(mixture.toSubproblem(), incumbent, this.budget);
    await searchMixture(mixture, incumbent, this.budget, this.timeLimitMs, this.techniques.steps);
  }

  /** For one-neighbor on an undirected graph: a first answer, from the best selection on a partition into stars. */
  startFromStars(knapsack: Knapsack, incumbent: Incumbent): void {
    const { budget } = this;
    const { graph, constraint } = knapsack;
    if (constraint !== 'one-neighbor' || graph.kind !== 'digraph' || !isUndirected(graph)) return;
    budget.attempt((this.timeLimitMs * WORK_PER_MILLISECOND) / 10, () => {
      const { mixture } = makePlan(
        { ...knapsack, graph: partitionIntoStars(graph, budget) },
        DEFAULT_MAX_WIDTH,
        budget,
      );
      if (mixture) search(mixture.toSubproblem(), incumbent, budget, { isWhole: false });
    });
  }
}

/** An incumbent that is valid before any search: nothing chosen, if that is allowed, under the sum of all gains. */
export function firstIncumbent(knapsack: Knapsack, epsilon = 0, onProgress?: ProgressListener): Incumbent {
  const { size, profit, capacity, include, constraint } = knapsack;
  let gains = 0;
  for (let item = 0; item < size.length; item++) if (profit[item] > 0 && size[item] <= capacity) gains += profit[item];
  const incumbent = new Incumbent(gains, epsilon, onProgress);
  if (include.length === 0 && constraint !== 'forcing') incumbent.offer(0, () => []);
  return incumbent;
}

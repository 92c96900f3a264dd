import { Tracer } from '../analysis/frontier.js';
import { paretoPoints, thin } from '../analysis/points.js';
import type { FrontierAnswer } from '../generated/types.js';
import type { Instance } from '../instance/instance.js';
import { DEFAULT_STRATEGY } from '../search/index.js';
import { stopOf } from '../support/meter.js';
import { counting, meterFor, type Run } from './run.js';

/** The best profit for every capacity, or as many attainable points as time and memory allow. Each point is verified. */
export function frontier(instance: Instance, run: Run): Promise<FrontierAnswer> {
  return counting(instance, run, (own) => trace(instance, own));
}

async function trace(instance: Instance, run: Run): Promise<FrontierAnswer> {
  const tracer = new Tracer(instance, meterFor(instance, run), run.strategy ?? DEFAULT_STRATEGY);
  const stoppedBy = (await tracer.run().catch(stopOf)) ?? 'proof';
  const points = paretoPoints(tracer.found);
  const isComplete = stoppedBy === 'proof';
  return {
    status: points.length > 0 ? (isComplete ? 'optimal' : 'feasible') : isComplete ? 'infeasible' : 'unknown',
    stoppedBy,
    points: thin(points, instance.maxPoints).map((place) => ({
      size: instance.sizeScale.restore(points[place].size),
      profit: instance.profitScale.restore(points[place].profit),
    })),
    ...((tracer.isThinned || points.length > instance.maxPoints) && { thinned: true }),
    ...(instance.tolerance && { tolerance: instance.tolerance }),
  };
}

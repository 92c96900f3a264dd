// Within one spanning forest, the best connected selection is a tree knapsack, which the engine solves exactly. So this draws
// a forest around the selection in hand, solves it, and goes on from the result. Near one vertex the paths are drawn afresh,
// at shaken costs, so that they can be exchanged for others. Other forests follow the points of branch and cut. It proves nothing.
import type { Network } from '../../model/network.js';
import { Random } from '../../support/random.js';
import type { Technique } from '../context.js';
import { recentPoints } from '../linear/neighborhoods.js';
import { Forester } from './forester.js';

export const FORESTS: Technique = {
  name: 'forests',
  kind: 'connected',
  begin() {
    const random = new Random(1);
    let [seen, selection]: (number[] | undefined)[] = [];
    return async (context) => {
      const { incumbent, meter, tuning, allowance } = context;
      const forester = new Forester(context.model as Network, random, context);
      for (const end = meter.work + allowance; meter.work < end && !incumbent.isSettled;) {
        if (incumbent.ways !== seen) selection = seen = incumbent.ways;
        const slack = incumbent.ways
          ? tuning.networks.wandering * random.fraction() * (incumbent.bound - incumbent.profit)
          : 0;
        selection =
          (await forester.solve(forester.drawAround(selection ?? []), incumbent.profit - Math.floor(slack))) ??
          selection;
      }
      return true;
    };
  },
};

export const GUIDED_FORESTS: Technique = {
  name: 'guided forests',
  kind: 'connected',
  appliesTo: (context) => context.shared(recentPoints).length > 0,
  begin() {
    const random = new Random(1);
    return async (context) => {
      const [{ incumbent, meter, allowance }, points] = [context, context.shared(recentPoints)];
      const forester = new Forester(context.model as Network, random, context);
      for (const end = meter.work + allowance; meter.work < end && points.length > 0 && !incumbent.isSettled;)
        await forester.solve(forester.drawAlong(points.pop()!), incumbent.profit + 1);
      return true;
    };
  },
};

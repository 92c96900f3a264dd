// The search for a connected selection on a graph that has cycles.
import { sinksOf, type Forest } from '../graph/paths.js';
import { itemsAndArcsOf, alongForest, reduceNetwork, type Network } from '../model/network.js';
import { fractionalBound } from '../search/local/first-pass.js';
import type { NetworkTurn } from '../search/connected/turn.js';
import { emptyIncumbent, type Incumbent } from '../search/incumbent.js';
import { TUNING } from '../search/tuning.js';
import { takeTurns } from '../search/turns.js';
import { flagsAt, meanOfPositive } from '../support/arrays.js';
import type { Meter } from '../support/meter.js';
import { optimizeModel, withoutHighs, type Techniques } from './optimize.js';

/** Searches until the incumbent is settled, or the meter interrupts. */
export async function searchNetwork(
  network: Network,
  incumbent: Incumbent,
  meter: Meter,
  techniques: Techniques,
): Promise<void> {
  const isExcluded = flagsAt(network.exclude, network.size.length);
  if (network.capacity < 0 || network.include.some((item) => isExcluded[item])) return incumbent.limit(-Infinity);
  const { price, bound } = fractionalBound(network);
  incumbent.limit(bound);
  const state = new NetworkState(network, price, incumbent, meter, techniques);
  if (!incumbent.isSettled) await takeTurns(techniques.networkSchedule, state, state.size);
}

class NetworkState implements NetworkTurn {
  allowance = 0;
  roots: number[];
  typicalSize: number;
  price: number;

  constructor(
    public network: Network,
    price: number,
    readonly incumbent: Incumbent,
    readonly meter: Meter,
    private readonly techniques: Techniques,
  ) {
    [this.roots, this.typicalSize] = [rootsOf(network), typicalSizeOf(network)];
    this.price = price || (TUNING.networks.leastPrice * meanOfPositive(network.profit)) / meanOfPositive(network.size);
  }

  get size(): number {
    return itemsAndArcsOf(this.network);
  }

  exclude(vertices: number[]): void {
    if (vertices.length === 0) return;
    const { network, incumbent } = this;
    const reduced = reduceNetwork({ ...network, exclude: [...network.exclude, ...vertices] }, this.roots);
    this.meter.spend(30 * this.size);
    const isExcluded = flagsAt(reduced.exclude, reduced.size.length);
    if (reduced.include.some((item) => isExcluded[item])) incumbent.limit(-Infinity);
    this.network = { ...(reduced as Network), constraint: 'connected' };
    [this.roots, this.typicalSize] = [rootsOf(this.network), typicalSizeOf(this.network)];
  }

  async solveAlong(forest: Forest, target = -Infinity): Promise<number[] | undefined> {
    const { incumbent, meter } = this;
    const model = alongForest(this.network, forest);
    const own = emptyIncumbent(model).seekAtLeast(target);
    const { workPerForest, workPerForestItem, forestAllowance, forestAllowancePerItem } = TUNING.networks;
    meter.spend(workPerForest + workPerForestItem * model.size.length);
    try {
      const allowance = forestAllowance + forestAllowancePerItem * model.size.length;
      await meter.attemptAsync(allowance, () =>
        optimizeModel(model, own, meter, { techniques: withoutHighs(this.techniques) }),
      );
    } finally {
      if (own.items) incumbent.promise(own.profit, own.items);
    }
    return own.items;
  }
}

function typicalSizeOf({ exclude, size }: Network): number {
  const isExcluded = flagsAt(exclude, size.length);
  const sizes = size.filter((own, item) => own > 0 && !isExcluded[item]).sort();
  return sizes[sizes.length >> 1] ?? 1;
}

function rootsOf({ graph, exclude, size }: Network): number[] {
  const isExcluded = flagsAt(exclude, size.length);
  return sinksOf(graph).filter((sink) => !isExcluded[sink]);
}

// Branch and bound on the layers' bound. Where the layers' best sets are nested and fit each period, they are a best plan.
// Otherwise it branches on an item that one layer has and the next lacks, or on how much a layer uses, and solves again
// only the layers that this upsets. Exact; exponential at worst, and a few ordinary solves for each branch.
import { inLayers } from '../../model/time/expansion.js';
import {
  copyOfWindows,
  isSoonerBetter,
  placementOf,
  waysIn,
  type Placement,
  type Resource,
  type Timetable,
  type Windows,
} from '../../model/time/timetable.js';
import { floats, integers } from '../../support/arrays.js';
import type { Context, Technique } from '../context.js';
import { Incumbent } from '../incumbent.js';
import { treeOf } from '../lagrangian/branching.js';
import { compile } from '../lagrangian/compile.js';
import { BranchAndCut } from '../linear/branch-and-cut.js';
import { programOfPlain } from '../linear/program.js';
import { Tree, type Brancher } from '../tree.js';
import { gainsOfLayers } from './layer-bounds.js';
import { bestLayers } from './parts.js';
import { followNeeds } from './windows.js';

export const LAYER_BRANCHING: Technique = {
  name: 'layer branching',
  kind: 'time',
  appliesTo(context) {
    const { time, constraint } = context.model;
    return (
      context.shared(bestLayers).areSolved && time!.lag === 0 && constraint !== 'connected' && isSoonerBetter(time!)
    );
  },
  begin() {
    let tree: Tree<Branch> | undefined;
    return (context) => {
      const { model, incumbent, meter, allowance } = context;
      const { windows, resources } = model.time!;
      const root = { windows, limits: resources.flatMap(limitsOf), layers: [], bound: incumbent.bound };
      tree ??= new Tree<Branch>(root, new LayerBrancher(context, model.time!), context);
      return meter.attempt(allowance, () => tree!.run()) === 'allowance';
    };
  },
};

interface Layer {
  readonly placement: Placement;
  readonly earnings: number;
}

interface Branch {
  readonly windows: Windows;
  /** For each resource, the most that is used by the end of each period, and then the least, negated. */
  readonly limits: readonly Resource[];
  /** By period: the best set of an earlier branch. */
  readonly layers: Layer[];
  readonly bound: number;
}

class LayerBrancher implements Brancher<Branch> {
  constructor(
    private readonly context: Context,
    private readonly timetable: Timetable,
  ) {}

  bytesOf(): number {
    const { itemCount, periodCount } = this.timetable;
    return 1000 + 20 * itemCount + 8 * periodCount;
  }

  expand(branch: Branch): Branch[] {
    const [{ timetable }, { model, incumbent }] = [this, this.context];
    const { layers } = branch;
    const total = (): number =>
      layers.length < timetable.periodCount ? Infinity : layers.reduce((sum, { earnings }) => sum + earnings, 0);
    for (let period = 0; period < timetable.periodCount; period++) {
      if (layers[period] && this.suits(layers[period], period, branch)) continue;
      const layer = this.solve(branch, period, incumbent.target - total() + (layers[period]?.earnings ?? 0));
      if (!layer) return [];
      layers[period] = layer;
    }
    if (total() < incumbent.target) return [];
    const solved = { ...branch, bound: Math.min(branch.bound, total()) };
    const parts = this.splitAtItem(solved) ?? this.splitAtUse(solved);
    if (parts) return parts.map((part) => ({ ...solved, ...part, layers: [...layers] }));
    const placement = integers(timetable.itemCount).map((_, item) =>
      Math.min(...layers.map((layer) => layer.placement[item])),
    );
    incumbent.offer(model, waysIn(timetable, placement));
    return [];
  }

  private suits({ placement }: Layer, period: number, { windows, limits }: Branch): boolean {
    const { first, last, isRequired } = windows;
    this.context.meter.spend(placement.length * (2 + limits.length));
    for (let item = 0; item < placement.length; item++) {
      const isWrong =
        placement[item] === period
          ? first[item] > Math.min(period, last[item])
          : isRequired[item] && last[item] <= period;
      if (isWrong) return false;
    }
    return limits.every(
      (limit) => limit.most[period] === Infinity || useOf(limit, placement, period) <= limit.most[period],
    );
  }

  /** The best set of one layer, if that earns at least `target`. */
  private solve({ windows, limits }: Branch, period: number, target: number): Layer | undefined {
    const [{ timetable }, { model, meter, tuning }] = [this, this.context];
    const scope = { windows, ends: [period], earningsOf: gainsOfLayers(timetable) };
    const view = inLayers({ ...model, time: { ...timetable, resources: limits } }, scope, meter);
    meter.spend(5000 + 60 * timetable.itemCount);
    if (!view) return undefined;
    const tools = { incumbent: Incumbent.of(view.model).seekAtLeast(target - view.offset), meter, tuning };
    if (view.model.limits.length >= tuning.periods.fewestLinearLimits)
      new BranchAndCut(programOfPlain(view.model), tools).run();
    else {
      const { residual } = compile(view.model, tools, false);
      if (residual && residual.capacity >= 0) treeOf(residual, undefined, tools).run();
    }
    const { ways, profit } = tools.incumbent;
    return ways && { placement: placementOf(timetable, view.lift(ways)), earnings: view.offset + profit };
  }

  /** At a large and late item that is done in one layer and not in the next, or not by the end of its window. */
  private splitAtItem({ windows, layers }: Branch): Partial<Branch>[] | undefined {
    const [{ timetable }, { meter }] = [this, this.context];
    const { whole, itemCount, periodCount } = timetable;
    let best: { item: number; period: number; score: number } | undefined;
    for (let period = 0; period + 1 < periodCount; period++) {
      const [now, next] = [layers[period].placement, layers[period + 1].placement];
      for (let item = 0; item < itemCount; item++) {
        const [isDone, staysDone] = [now[item] < periodCount, next[item] < periodCount];
        if (isDone === staysDone || (staysDone && period < windows.last[item])) continue;
        const score = (1 + whole.size[item]) * (1 + period);
        if (!best || score > best.score) best = { item, period: Math.min(period, windows.last[item]), score };
      }
    }
    if (!best) return undefined;
    const { item, period } = best;
    const [later, sooner] = [copyOfWindows(windows), copyOfWindows(windows)];
    later.first[item] = period + 1;
    [sooner.isRequired[item], sooner.last[item]] = [1, period];
    if (whole.constraint.includes('neighbor')) for (const own of [later, sooner]) followNeeds(timetable, own, meter);
    return [{ windows: later }, { windows: sooner }];
  }

  /** Where a period has too much, either less is used by its end, or more was used before it. */
  private splitAtUse({ limits, layers }: Branch): Partial<Branch>[] | undefined {
    for (const [index, resource] of this.timetable.resources.entries()) {
      const { most, isCumulative } = resource;
      const used = layers.map(({ placement }, period) => useOf(resource, placement, period));
      const period = isCumulative ? -1 : used.findLastIndex((own, at) => at > 0 && own - used[at - 1] > most[at]);
      if (period < 0) continue;
      const [ceiling, floor] = [limits[2 * index].most.slice(), limits[2 * index + 1].most.slice()];
      for (let at = period, room = used[period] - 1; at < most.length; room += most[++at])
        ceiling[at] = Math.min(ceiling[at], room);
      for (let at = period, least = used[period]; at >= 0; least -= most[at--]) floor[at] = Math.min(floor[at], -least);
      return [ceiling, floor].map((own, side) => ({
        limits: limits.with(2 * index + side, { ...limits[2 * index + side], most: own }),
      }));
    }
    return undefined;
  }
}

/** What may be used by the end of each period, and a floor that does not bind yet. */
function limitsOf({ amounts, most, origins, isCumulative }: Resource): Resource[] {
  const negated = { ...amounts, values: amounts.values.map((amount) => -amount) };
  let sum = 0;
  return [
    { amounts, most: isCumulative ? most : most.map((own) => (sum += own)), origins, isCumulative: true },
    { amounts: negated, most: floats(most.length).fill(Infinity), origins, isCumulative: true },
  ];
}

function useOf({ amounts: { indices, values } }: Resource, placement: Placement, period: number): number {
  let sum = 0;
  for (let entry = 0; entry < indices.length; entry++) if (placement[indices[entry]] === period) sum += values[entry];
  return sum;
}

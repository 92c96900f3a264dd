// Branch and bound on the layers' bound. Where the layers' best sets are nested and fit each period, they are a best plan.
// Otherwise it branches on an item that one layer has and the next lacks, or on how much a layer uses, and solves again
// only the layers that this upsets. Exact; exponential at worst, and a few ordinary solves for each branch.
import { isNetwork } from '../../model/network.js';
import { expandTimetable } from '../../model/time/expansion.js';
import {
  copyOfWindows,
  isGreedWrong,
  type Placement,
  type Resource,
  type Windows,
} from '../../model/time/timetable.js';
import { floats, integers } from '../../support/arrays.js';
import { treeOf } from '../lagrangian/branching.js';
import { searchProgram } from '../linear/branch-and-cut.js';
import { programOfModel } from '../linear/program.js';
import { Tree, type Brancher } from '../tree.js';
import { emptyIncumbent } from '../incumbent.js';
import type { Technique } from '../technique.js';
import { TUNING } from '../tuning.js';
import { gainsOfLayers } from './layer-bounds.js';
import type { PeriodTurn } from './turn.js';
import { followNeeds } from './windows.js';

export const LAYER_BRANCHING: Technique<PeriodTurn> = {
  name: 'layer branching',
  appliesTo: ({ timetable, areLayersSolved }) =>
    areLayersSolved && timetable.lag === 0 && !isNetwork(timetable.whole) && !isGreedWrong(timetable),
  begin() {
    let tree: Tree<Branch> | undefined;
    return (turn) => {
      const { timetable, windows, incumbent, meter, allowance } = turn;
      const root = { windows, limits: timetable.resources.flatMap(limitsOf), layers: [], bound: incumbent.bound };
      tree ??= new Tree<Branch>(root, new LayerBrancher(turn), incumbent, meter);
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
  constructor(private readonly turn: PeriodTurn) {}

  bytesOf(): number {
    const { itemCount, periodCount } = this.turn.timetable;
    return 1000 + 20 * itemCount + 8 * periodCount;
  }

  expand(branch: Branch): Branch[] {
    const { timetable, incumbent } = this.turn;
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
    this.turn.offer(placement);
    return [];
  }

  private suits({ placement }: Layer, period: number, { windows, limits }: Branch): boolean {
    const { first, last, isRequired } = windows;
    this.turn.meter.spend(placement.length * (2 + limits.length));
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
    const { timetable, meter } = this.turn;
    const scope = { windows, ends: [period], earningsOf: gainsOfLayers(timetable) };
    const expansion = expandTimetable({ ...timetable, resources: limits }, scope, meter);
    if (!expansion) return undefined;
    const { model, fixedProfit } = expansion;
    const own = emptyIncumbent(model).seekAtLeast(target - fixedProfit);
    if (model.limits.length >= TUNING.periods.fewestLinearLimits) searchProgram(programOfModel(model), own, meter)();
    else {
      const residual = this.turn.residualOf(model);
      if (residual) treeOf(residual, undefined, own, meter).run();
    }
    return own.items && { placement: expansion.place(own.items), earnings: fixedProfit + own.profit };
  }

  /** At a large and late item that is done in one layer and not in the next, or not by the end of its window. */
  private splitAtItem({ windows, layers }: Branch): Partial<Branch>[] | undefined {
    const { timetable, meter } = this.turn;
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
    for (const [index, resource] of this.turn.timetable.resources.entries()) {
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
function limitsOf({ amounts, most, isCumulative }: Resource): Resource[] {
  const negated = { ...amounts, values: amounts.values.map((amount) => -amount) };
  let sum = 0;
  return [
    { amounts, most: isCumulative ? most : most.map((own) => (sum += own)), isCumulative: true },
    { amounts: negated, most: floats(most.length).fill(Infinity), isCumulative: true },
  ];
}

function useOf({ amounts: { indices, values } }: Resource, placement: Placement, period: number): number {
  let sum = 0;
  for (let entry = 0; entry < indices.length; entry++) if (placement[indices[entry]] === period) sum += values[entry];
  return sum;
}

// A model as rows on its ways, for the techniques that know nothing else of it. A network's rows do not say that it is connected.
import { digraphOf, groupBy, type Lists } from '../../graph/digraph.js';
import { isNeed } from '../../instance/instance.js';
import type { Limit, Model } from '../../model/model.js';
import { unconnected } from '../../model/network.js';
import { limitsOfNeed, needsOfGraph, needsOfRules } from '../../model/time/needs.js';
import { entryCountOf } from '../../model/time/timetable.js';
import { itemCountOf, itemOf, waysOf } from '../../model/ways.js';
import { flagsAt, sequence } from '../../support/arrays.js';
import { byIndex, sparseOf, SparseWriter, withoutZeros, type ByIndex, type Sparse } from '../../support/sparse.js';
import type { Context } from '../context.js';
import { logicOf } from '../linear/program.js';

export class WayRows {
  /** By item: the ways that it may take, the earliest first. And by way: its item. */
  readonly ways: Lists;
  readonly itemOf: Int32Array;
  /** The limits that can be broken, and then the logic. That an item takes at most one way is no row. */
  readonly rows: readonly Limit[];
  readonly limitCount: number;
  /** The same by way. */
  readonly uses: ByIndex;

  /** The model's graph must be a digraph. Without `hasNeeds`, what its arcs need is left to the caller. Linear in the result. */
  constructor(model: Model, hasNeeds: boolean) {
    const { size, capacity, limits, constraint, graph, time } = model;
    const [whole, itemCount] = [unconnected(time?.whole ?? model), itemCountOf(model)];
    const isExcluded = flagsAt(model.exclude, itemCount);
    const open = [...sequence(itemCount)].flatMap((item) => (isExcluded[item] ? [] : waysOf(model, item)));
    this.itemOf = sequence(size.length).map((way) => itemOf(model, way));
    this.ways = groupBy(
      itemCount,
      open.map((way) => this.itemOf[way]),
      open,
    );

    const isOpen = flagsAt(open, size.length);
    const breakable = [{ amounts: sparseOf(size), most: capacity }, ...limits]
      .map(({ amounts: { indices, values }, most }) => ({
        amounts: withoutZeros({ indices, values: values.map((amount, entry) => amount * isOpen[indices[entry]]) }),
        most,
      }))
      .filter(({ amounts, most }) => this.mostOf(amounts) > most);
    const isTimed = isNeed(constraint) && (time !== undefined || !hasNeeds);
    const logic = logicOf(isTimed ? { ...whole, graph: digraphOf(graph.vertexCount, [], []) } : whole);
    const needs = time ? [...needsOfRules(time), ...(hasNeeds ? needsOfGraph(time) : [])] : [];
    this.limitCount = breakable.length;
    this.rows = [
      ...breakable,
      ...logic.map((row) => this.onWays(row)),
      ...needs.flatMap((need) => limitsOfNeed(model, need)),
    ];
    this.uses = byIndex(
      this.rows.map(({ amounts }) => amounts),
      size.length,
    );
  }

  /** What writing them down has taken. */
  get work(): number {
    return 40 * this.itemOf.length + 100 * this.rows.length + 10 * this.uses.value.length;
  }

  /** The most that a selection can have of some amounts. */
  private mostOf({ indices, values }: Sparse): number {
    const largest = new Map<number, number>();
    indices.forEach((way, entry) =>
      largest.set(this.itemOf[way], Math.max(values[entry], largest.get(this.itemOf[way]) ?? 0)),
    );
    return [...largest.values()].reduce((sum, amount) => sum + amount, 0);
  }

  /** A row on the items, with each item's amount on all its ways. */
  private onWays({ amounts: { indices, values }, most }: Limit): Limit {
    const [{ start, entries }, amounts] = [this.ways, new SparseWriter()];
    indices.forEach((item, entry) => {
      for (let at = start[item]; at < start[item + 1]; at++) amounts.add(entries[at], values[entry]);
    });
    return { amounts: amounts.finish(), most };
  }
}

/** For `context.shared`. */
export function rowsOfWays({ model, meter }: Context): WayRows {
  const rows = new WayRows(model, true);
  meter.work += rows.work;
  return rows;
}

const BYTES_PER_ENTRY = 60;

/** Whether a plan's rows fit into memory. A need has a row for each period, with an entry for each. */
export function hasRoomForRows({ model: { time, constraint }, meter }: Context): boolean {
  return (
    constraint !== 'connected' && BYTES_PER_ENTRY * entryCountOf(time!) * (1 + time!.periodCount / 4) < meter.freeBytes
  );
}

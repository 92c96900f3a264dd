// A plan as a program, with a column for each way. So each period's limit is a knapsack, which cuts can strengthen.
import { isNeed } from '../../instance/instance.js';
import type { Model } from '../../model/model.js';
import { needsOfGraph, needsOfRules, type Need } from '../../model/time/needs.js';
import { finishOf, itemCountOf, startOf, waysOf } from '../../model/ways.js';
import { indicesWhere } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import { gatherer, sparseOf, withoutZeros } from '../../support/sparse.js';
import { logicOf, NONE, programOn, rowOf, type Choice, type Program, type Row } from '../linear/program.js';
import { sumOfSign } from '../linear/restrict.js';

/** The first columns say which items are in the plan. That of an item with one way is its way's too. O(periods² × arcs). */
export function programOfWays(model: Model, meter: Meter): Program {
  const time = model.time!;
  const { whole, windows } = time;
  const way = new Array<number>(itemCountOf(model)).fill(NONE);
  const columnsOf = way.map((_, item) => {
    const ways = waysOf(model, item);
    if (ways.length !== 1) return ways.map((own) => way.push(own) - 1);
    way[item] = ways[0];
    return [item];
  });
  const choices: Choice[] = indicesWhere(columnsOf.length, (item) => columnsOf[item].length !== 1).map((item) => ({
    item,
    ways: Int32Array.from(columnsOf[item]),
  }));

  const onColumns = gatherer(Int32Array.from(way), model.size.length);
  const rows: Row[] = [
    ...[{ amounts: sparseOf(model.size), most: model.capacity }, ...model.limits].map(({ amounts, most }) => ({
      amounts: onColumns(amounts),
      most,
    })),
    ...choices.map(({ item, ways }) => ({ ...rowOf(ways, [item], 0), isEquation: true })),
    ...logicOf(whole, isNeed(whole.constraint) ? [] : undefined),
    ...indicesWhere(windows.first.length, (item) => windows.isRequired[item] === 1).map((item) =>
      rowOf([], [item], -1),
    ),
    ...[...needsOfGraph(time), ...needsOfRules(time)].flatMap((need) => rowsOfNeed(model, need, columnsOf, way)),
  ];
  meter.spend(4 * model.size.length + rows.reduce((sum, { amounts }) => sum + 50 + 4 * amounts.values.length, 0));
  return { ...programOn(model, Int32Array.from(way), rows.map(within53Bits)), choices };
}

/**
 * For each start of an item: if it has started by then, what it needs is in the plan, and not too late. Said so, and not as
 * "what it needs has started", the row rules the late ways out as soon as the item has its own.
 */
function rowsOfNeed(model: Model, { item, of, atLeast, lag }: Need, columnsOf: number[][], way: number[]): Row[] {
  const [own, others] = [columnsOf[item], of.flatMap((need) => columnsOf[need])];
  const lates = own.map((column) =>
    others.filter((other) => finishOf(model, way[other]) + lag > startOf(model, way[column])),
  );
  return lates.flatMap((late, place) => {
    // Where the next way leaves no more in time, its row says more.
    if (late.length === lates[place + 1]?.length) return [];
    const started = place === own.length - 1 ? [item] : own.slice(0, place + 1);
    // A need with one way has one column, which cancels out if it is late.
    const [added, inTime] = [late.filter((column) => !of.includes(column)), of.filter((need) => !late.includes(need))];
    const row = rowOf([...started, ...added], inTime, 0);
    row.amounts.values.fill(atLeast, 0, started.length);
    return row;
  });
}

/** A row has an amount once for each way, so its sums may be too large. It then gives way to a coarser one, which it implies. */
function within53Bits(row: Row): Row {
  const { indices, values } = row.amounts;
  const excess = (Math.abs(row.most) - sumOfSign(values, -1)) / 2 ** 53;
  if (excess < 1) return row;
  const divisor = 2 ** Math.ceil(Math.log2(excess) + 1);
  const coarse = values.map((amount) => Math.floor(amount / divisor));
  return { amounts: withoutZeros({ indices, values: coarse }), most: Math.floor(row.most / divisor) };
}

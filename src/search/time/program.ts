// A plan as a program, with a column for each way. So each period's limit is a knapsack, which cuts can strengthen.
import { listOf, type Digraph } from '../../graph/digraph.js';
import { isNeed } from '../../instance/instance.js';
import type { Model } from '../../model/model.js';
import { itemCountOf, startOf, waysOf } from '../../model/ways.js';
import { indicesWhere } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import { gatherer, sparseOf } from '../../support/sparse.js';
import { logicOf, NONE, programOn, rowOf, type Choice, type Program, type Row } from '../linear/program.js';

/** The first columns say which items are in the plan. That of an item with one way is its way's too. O(periods² × arcs). */
export function programOfWays(model: Model, meter: Meter): Program {
  const { whole, windows } = model.time!;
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
    ...(isNeed(whole.constraint) ? rowsOfNeeds(model, columnsOf, (column) => startOf(model, way[column])) : []),
  ];
  meter.spend(4 * model.size.length + rows.reduce((sum, { amounts }) => sum + 50 + 4 * amounts.values.length, 0));
  return { ...programOn(model, Int32Array.from(way), rows), choices };
}

/**
 * For each start of an item: if it has started by then, what it needs is in the plan, and not too late. Said so, and not as
 * "what it needs has started", the row rules the late ways out as soon as the item has its own.
 */
function rowsOfNeeds(
  { graph, constraint, time }: Model,
  columnsOf: number[][],
  startAt: (column: number) => number,
): Row[] {
  const { vertexCount, successors } = graph as Digraph;
  const rows: Row[] = [];
  for (let item = 0; item < vertexCount; item++) {
    const [own, all] = [columnsOf[item], [...listOf(successors, item)]];
    for (const needs of constraint === 'all-neighbors' ? all.map((need) => [need]) : all.length > 0 ? [all] : []) {
      const lateFor = (column: number): number[] =>
        needs.flatMap((need) => columnsOf[need].filter((other) => startAt(other) + time!.lag > startAt(column)));
      const lates = own.map(lateFor);
      lates.forEach((late, place) => {
        // Where the next start leaves no more in time, its row says more.
        if (late.length === lates[place + 1]?.length) return;
        const started = place === own.length - 1 ? [item] : own.slice(0, place + 1);
        // A need with one way has one column, which cancels out if it is late.
        const [added, inTime] = [
          late.filter((column) => !needs.includes(column)),
          needs.filter((need) => !late.includes(need)),
        ];
        rows.push(rowOf([...started, ...added], inTime, 0));
      });
    }
  }
  return rows;
}

// A network as a program, with a column for each item and each arc. A chosen vertex takes one arc out, unless it is a root, and the rest
// is left to cuts. Cuts of vertices alone would need no columns for the arcs, but leave about five times the gap.
import { listOf } from '../../graph/digraph.js';
import { unconnected, type Network } from '../../model/network.js';
import { integers, sequence } from '../../support/arrays.js';
import type { Context } from '../context.js';
import { NONE, programOfPlain, programOn, rowOf, type Program, type Row } from '../linear/program.js';
import { DualAscent } from './dual-ascent.js';
import { Flows } from './flows.js';
import { pricesOf } from './prices.js';

/** At a head with more arcs, the arc back is not looked for. */
const MOST_SEARCHED_ARCS = 100;

/** It starts with the cuts that dual ascent pays for. Where that pays for a root, the root's column stands in the cut. */
export function programOfNetwork(network: Network, context: Context): Program {
  const { meter } = context;
  const [itemCount, { successors }] = [network.size.length, network.graph];
  const arcCount = successors.entries.length;
  const way = integers(itemCount + arcCount).fill(NONE);
  way.set(sequence(itemCount));
  const cuts: Row[] = [];
  const columnOf = (arc: number): number => (arc < arcCount ? itemCount + arc : arc - arcCount);
  const onCut = (terminal: number, cut: Int32Array): void => {
    // A root that pays for itself is no cut.
    if (!cut.includes(arcCount + terminal)) cuts.push(rowOf([terminal], cut.map(columnOf), 0));
  };
  new DualAscent(network, context, onCut).boundAt(context.shared(pricesOf));
  const flows = new Flows(network, context.shared(pricesOf).rows, meter);
  const rows = [...programOfPlain(unconnected(network)).rows, ...rowsOfArcs(network)];
  return {
    ...programOn(network, way, rows),
    decisionCount: itemCount,
    cuts,
    separator: (point) => flows.separate(point),
  };
}

/** A vertex takes an arc out just as far as it is chosen. An arc needs its head, which then cannot take the arc back. */
function rowsOfArcs({ size, graph: { vertexCount, successors } }: Network): Row[] {
  const { start, entries } = successors;
  const rows: Row[] = [];
  for (let tail = 0; tail < vertexCount; tail++) {
    const columns = Array.from(listOf(successors, tail), (_, place) => size.length + start[tail] + place);
    if (columns.length > 0) rows.push({ ...rowOf(columns, [tail], 0), isEquation: true });
    for (const column of columns) {
      const head = entries[column - size.length];
      const back = start[head + 1] - start[head] > MOST_SEARCHED_ARCS ? -1 : listOf(successors, head).indexOf(tail);
      rows.push(rowOf(back < 0 ? [column] : [column, size.length + start[head] + back], [head], 0));
    }
  }
  return rows;
}

// The view of a plan in layers: a model with no time, and with an item for "done by the end of period t". With a layer for
// every period it has just the plans that keep the windows. With fewer, the periods from one layer to the next share their
// limits. So one function gives the whole problem, a single period, or the neighborhood of a plan.
import { flagsAt, floats, magnitude } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import { denseOf } from '../../support/sparse.js';
import type { Model } from '../model.js';
import { isNetwork, reduceNetwork } from '../network.js';
import type { View } from '../view.js';
import { LayerWriter } from './layer-writer.js';
import { Layers, TRUE } from './layers.js';
import { waysIn, type Windows } from './timetable.js';

export interface Scope {
  /** The default is the model's own. */
  readonly windows?: Windows;
  /** The layers' periods, ascending. The default is all. */
  readonly ends?: readonly number[];
  /** False to leave out the limits on the sums so far, which follow from the others. */
  readonly hasSums?: boolean;
  /** What an item earns if it is first done in the layer that ends at this period. The default is its gain there. */
  readonly earningsOf?: (item: number, period: number) => number;
}

/**
 * Of a plan that `hasLayers`. Undefined if there is plainly no such plan. An item is lifted to the end of the first layer that has it. Linear in the
 * timetable and the result.
 */
export function inLayers(original: Model, scope: Scope, meter: Meter): View | undefined {
  const timetable = original.time!;
  const { itemCount, periodCount, gain } = timetable;
  const { windows = timetable.windows, ends = Array.from({ length: periodCount }, (_, period) => period) } = scope;
  const { earningsOf = (item, period) => gain[period * itemCount + item] } = scope;
  // In a network, even what is certain must be a vertex, since it must be connected itself.
  const layers = new Layers(ends, windows, periodCount, !isNetwork(timetable.whole));
  const writer = new LayerWriter(timetable, windows, layers, meter);
  const profit = floats(writer.logic.itemCount);
  let offset = 0;
  for (let item = 0; item < itemCount; item++) {
    for (let layer = layers.to[item], later = 0; layer >= layers.from[item]; layer--) {
      const [literal, value] = [layers.literalAt(item, layer), earningsOf(item, ends[layer])];
      if (literal === TRUE) offset += value;
      else profit[literal >> 1] = value - later;
      later = value;
    }
  }
  const written = writer.write(profit, scope.hasSums ?? true);
  if (!written) return undefined;
  const model = withCapacity(written);
  return {
    original,
    model: isNetwork(model) ? reduceNetwork(model) : model,
    offset,
    isRelaxation: !scope.windows && !scope.ends && !scope.earningsOf,
    lift: (items) => waysIn(timetable, layers.place(flagsAt(items, profit.length))),
    project: (ways) => layers.variablesIn(timetable, ways),
  };
}

/** The capacity is the limit that suits the engine best: one with no negative amounts that rules out much of many items. */
function withCapacity(model: Model): Model {
  const { limits, size } = model;
  const scores = limits.map(({ amounts: { values }, most }) =>
    most < 0 || values.some((amount) => amount < 0) ? 0 : values.length * (1 - most / magnitude(values)),
  );
  const best = scores.reduce((leader, score, index) => (score > scores[leader] ? index : leader), 0);
  if (!(scores[best] > 0)) return model;
  const { amounts, most } = limits[best];
  return { ...model, size: denseOf(amounts, size.length), capacity: most, limits: limits.toSpliced(best, 1) };
}

// The view of any model with ways as one without: each way becomes an item, which is tied by clauses to the layers of a plan
// that has no limits. So the techniques for plain models and networks serve modes too. Linear in the result.
import { floats, integers, sequence } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import { gatherer } from '../../support/sparse.js';
import { chosen, leftOut } from '../clauses.js';
import { limitsBetween } from '../limits.js';
import type { Model } from '../model.js';
import { isNetwork, reduceNetwork } from '../network.js';
import type { View } from '../view.js';
import { itemCountOf, OUT, startOf, waysOf } from '../ways.js';
import { LayerWriter } from './layer-writer.js';
import { Layers } from './layers.js';
import { limitsOfNeed, needsOfRules } from './needs.js';

/** Exact unless an item of several periods is needed by the graph's arcs. Undefined if there is plainly no selection. */
export function flattened(original: Model, meter: Meter): View | undefined {
  const time = original.time!;
  const { whole, windows, itemCount, periodCount, gain } = time;
  const layers = new Layers([...sequence(periodCount)], windows, periodCount, false);
  const writer = new LayerWriter({ ...time, whole: { ...whole, limits: [] }, resources: [] }, windows, layers, meter);
  const { logic } = writer;
  const variableOf = integers(original.size.length).fill(OUT);
  for (let helper = 0; helper < itemCountOf(original) - itemCount; helper++)
    variableOf[gain.length + helper] = layers.variableCount + helper;
  for (let item = 0; item < itemCount; item++) {
    const [ways, inPlan] = [waysOf(original, item), layers.literalAt(item, periodCount - 1)];
    if (ways.length === 1 && periodCount === 1) {
      variableOf[ways[0]] = inPlan >> 1;
      continue;
    }
    const variables = ways.map((way) => (variableOf[way] = logic.itemCount++));
    for (const way of ways) {
      const [own, start] = [chosen(variableOf[way]), startOf(original, way)];
      writer.entail(own, layers.literalAt(item, start));
      writer.require([own ^ 1, layers.literalAt(item, start - 1) ^ 1]);
    }
    writer.require([inPlan ^ 1, ...variables.map(chosen)]);
    writer.require(variables.map(leftOut), variables.length - 1);
  }

  const wayAt = integers(logic.itemCount).fill(OUT);
  variableOf.forEach((variable, way) => variable !== OUT && (wayAt[variable] = way));
  const [size, profit] = [original.size, original.profit].map((byWay) =>
    floats(wayAt.length).map((_, variable) => byWay[wayAt[variable]] ?? 0),
  );
  const written = writer.write(profit, false);
  if (!written) return undefined;
  const onVariables = gatherer(wayAt, original.size.length);
  const limits = [...original.limits, ...needsOfRules(time).flatMap((need) => limitsOfNeed(original, need))].flatMap(
    ({ amounts, most, origin }) => limitsBetween(onVariables(amounts), -Infinity, most, origin),
  );
  const model = { ...written, size, capacity: original.capacity, limits };
  return {
    original,
    model: isNetwork(model) ? reduceNetwork(model) : model,
    offset: 0,
    isRelaxation: true,
    lift: (variables) => variables.map((variable) => wayAt[variable]).filter((way) => way !== OUT),
    project: (ways) => [...new Set([...layers.variablesIn(time, ways), ...ways.map((way) => variableOf[way])])],
  };
}

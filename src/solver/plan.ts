import { Mixture } from '../bounds/mixture.js';
import { CircuitBuilder } from '../circuit/builder.js';
import { demandItems } from '../circuit/demand.js';
import type { Structure } from '../generated/types.js';
import { digraphOf, induced, type Digraph } from '../graph/digraph.js';
import type { Knapsack } from '../instance/instance.js';
import { formulaOf } from '../model/formula.js';
import { reduce } from '../model/reduce.js';
import { concatenate, flagsAt, indicesWhere } from '../support/arrays.js';
import type { Budget } from '../support/budget.js';
import { classify, count, type Classified } from './classify.js';

/** A knapsack made ready for search. */
export interface Plan {
  /** Undefined if there is plainly no feasible selection. */
  readonly mixture: Mixture | undefined;
  readonly structure: Structure;
  /** Turns a selection of the mixture into one of the original items. */
  readonly restore: (items: number[]) => number[];
}

const NO_GRAPH = digraphOf(0, [], []);

/** Gives each component the best treatment that it admits: a class, a class after reduction, or a tree decomposition. */
export function makePlan(knapsack: Knapsack, maxWidth: number, budget: Budget, mayReduce = true): Plan {
  const builder = new CircuitBuilder(knapsack, budget);
  const classified = classify(builder, knapsack, budget);
  const { structure, others } = classified;
  if (others.length === 0 || knapsack.constraint !== 'all-neighbors' || !mayReduce) {
    const mixture = mix(knapsack, builder, classified, maxWidth, budget);
    const isAwkward = flagsAt(mixture?.formula.item ?? [], others.length > 0 ? knapsack.size.length : 0);
    for (const items of others) count(structure, items.some((item) => isAwkward[item]) ? 'general' : 'lowTreewidth');
    return { mixture, structure, restore: (items) => items };
  }

  const reduction = reduce(knapsack as Knapsack<Digraph>, concatenate(others), budget);
  if (!reduction) return { mixture: undefined, structure, restore: (items) => items };
  const { image } = reduction;
  return {
    ...makePlan(reduction.knapsack, maxWidth, budget, false),
    restore(items) {
      const isChosen = flagsAt(items, reduction.knapsack.size.length);
      return indicesWhere(image.length, (item) => image[item] >= 0 && isChosen[image[item]] === 1);
    },
  };
}

/** Puts the other components into a formula, and applies `include` and `exclude` to both parts. */
function mix(
  knapsack: Knapsack,
  builder: CircuitBuilder,
  { root, others }: Classified,
  maxWidth: number,
  budget: Budget,
): Mixture | undefined {
  const { include, exclude, size, capacity, graph } = knapsack;
  const items = concatenate(others);
  const formula = formulaOf(knapsack, others.length > 0 ? induced(graph as Digraph, items) : NO_GRAPH, items);
  const whole = new Mixture(knapsack, builder.finish(root), formula, [], maxWidth);
  const hasDemands = include.length + exclude.length > 0;
  if (whole.isCircuit && !hasDemands) return whole;

  const isIncluded = flagsAt(include, size.length);
  const isExcluded = flagsAt(exclude, size.length);
  if (include.some((item) => isExcluded[item] || size[item] > capacity)) return undefined;
  const values = formula.blank();
  items.forEach((item, variable) => {
    if (isIncluded[item] || isExcluded[item] || size[item] > capacity) values[variable] = isIncluded[item];
  });
  const isInFormula = flagsAt(items, size.length);
  const closures = hasDemands
    ? demandItems(
        whole.circuit,
        include.filter((item) => !isInFormula[item]),
        exclude,
      )
    : undefined;
  return whole.narrow(closures, values, budget);
}

import { Lineage, Residual, type DecompositionEfforts } from './residual.js';
import { CircuitBuilder } from '../../circuit/builder.js';
import type { Circuit } from '../../circuit/circuit.js';
import { demandItems } from '../../circuit/demand.js';
import type { Structure } from '../../generated/types.js';
import type { Digraph } from '../../graph/digraph.js';
import { NO_CLAUSES } from '../../model/clauses.js';
import { Formula } from '../../model/formula.js';
import { formulaOf, type Model } from '../../model/model.js';
import { reduce } from '../../model/reduce.js';
import { concatenate, flagsAt, indicesWhere, integers } from '../../support/arrays.js';
import type { Meter } from '../../support/meter.js';
import { classify, count } from './classify.js';

/** A model made ready for search. */
export interface Plan {
  /** Undefined if there is plainly no feasible selection. */
  readonly residual: Residual | undefined;
  readonly structure: Structure;
  /** Turns a selection of the residual problem into one of the model's items. */
  readonly restore: (items: number[]) => number[];
}

const NO_FORMULA = new Formula(integers(0), NO_CLAUSES);

/** Gives each component the best treatment that it admits: a class, a class after reduction, or a tree decomposition. */
export function makePlan(model: Model, efforts: DecompositionEfforts, meter: Meter, mayReduce = true): Plan {
  const builder = new CircuitBuilder(model, meter, 8 * model.size.length);
  const { root, structure, others } = classify(builder, model, meter);
  const isReducible = model.constraint === 'all-neighbors' && model.clauses.need.length === 0 && !model.firstPiece;
  if (others.length === 0 || !isReducible || !mayReduce) {
    const vertices = concatenate(others);
    const formula = vertices.length + model.clauses.need.length > 0 ? formulaFor(model, vertices, meter) : NO_FORMULA;
    const residual = mix(model, builder.finish(root), formula, efforts, meter);
    const isAwkward = flagsAt(residual?.formula.item ?? [], others.length > 0 ? model.size.length : 0);
    for (const items of others) count(structure, items.some((item) => isAwkward[item]) ? 'general' : 'lowTreewidth');
    return { residual, structure, restore: (items) => items };
  }

  const reduction = reduce(model, model.graph as Digraph, concatenate(others), meter);
  if (!reduction) return { residual: undefined, structure, restore: (items) => items };
  const { image } = reduction;
  return {
    ...makePlan(reduction.model, efforts, meter, false),
    restore(items) {
      const isChosen = flagsAt(items, reduction.model.size.length);
      return indicesWhere(image.length, (item) => image[item] >= 0 && isChosen[image[item]] === 1);
    },
  };
}

/** The clauses that the classes' circuits do not hold. Their variables outside `vertices` are leaves of those circuits. */
function formulaFor(model: Model, vertices: Int32Array, meter: Meter): Formula {
  const formula = formulaOf(model, vertices);
  const isVariable = flagsAt(vertices, model.size.length);
  for (const literal of formula.clauses.entries) isVariable[literal >> 1] = 1;
  return formula.keep(
    indicesWhere(isVariable.length, (item) => isVariable[item] === 1),
    meter,
  );
}

/** Applies `include` and `exclude` to both parts, and moves what is nearly a tree from the formula to the circuit. */
function mix(
  model: Model,
  circuit: Circuit,
  formula: Formula,
  efforts: DecompositionEfforts,
  meter: Meter,
): Residual | undefined {
  const { include, exclude, size, capacity } = model;
  const whole = new Residual(model, circuit, formula, [], new Lineage(model, efforts));
  const hasDemands = include.length + exclude.length > 0;
  if (whole.isCircuit && !hasDemands) return whole;

  const isIncluded = flagsAt(include, size.length);
  const isExcluded = flagsAt(exclude, size.length);
  if (include.some((item) => isExcluded[item] || size[item] > capacity)) return undefined;
  const values = formula.blank();
  formula.item.forEach((item, variable) => {
    if (isIncluded[item] || isExcluded[item] || size[item] > capacity) values[variable] = isIncluded[item];
  });
  const isInFormula = flagsAt(formula.item, size.length);
  const closedBranches = hasDemands
    ? demandItems(
        circuit,
        include.filter((item) => !isInFormula[item]),
        exclude,
      )
    : undefined;
  return whole.narrow(closedBranches, values, meter, 'first');
}

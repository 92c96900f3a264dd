import { Lineage, Residual } from './residual.js';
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
import type { View } from '../../model/view.js';
import type { Means } from '../context.js';

/** A plain model made ready for search. */
export interface Compiled {
  /** Undefined if there is plainly no feasible selection. */
  readonly residual: Residual | undefined;
  readonly structure: Structure;
  /** If there is one, the residual problem is of its model. */
  readonly reduction?: View;
}

/** What recognition takes beyond what its loops report. */
const [WORK_PER_MODEL, WORK_PER_ITEM] = [3000, 60];
const NO_FORMULA = new Formula(integers(0), NO_CLAUSES);

/** Gives each component the best treatment that it admits: a class, a class after reduction, or a tree decomposition. */
export function compile(model: Model, means: Means, mayReduce = true): Compiled {
  const { meter } = means;
  meter.work += WORK_PER_MODEL + WORK_PER_ITEM * model.size.length;
  const builder = new CircuitBuilder(model, meter, 8 * model.size.length);
  const { root, structure, others } = classify(builder, model, meter);
  const isReducible = model.constraint === 'all-neighbors' && model.clauses.need.length === 0 && !model.firstPiece;
  if (others.length === 0 || !isReducible || !mayReduce) {
    const vertices = concatenate(others);
    const formula = vertices.length + model.clauses.need.length > 0 ? formulaFor(model, vertices, meter) : NO_FORMULA;
    const residual = mix(model, builder.finish(root), formula, means);
    const isAwkward = flagsAt(residual?.formula.item ?? [], others.length > 0 ? model.size.length : 0);
    for (const items of others) count(structure, items.some((item) => isAwkward[item]) ? 'general' : 'lowTreewidth');
    return { residual, structure };
  }

  const reduction = reduce(model, model.graph as Digraph, concatenate(others), meter);
  return reduction ? { ...compile(reduction.model, means, false), reduction } : { residual: undefined, structure };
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
function mix(model: Model, circuit: Circuit, formula: Formula, { meter, tuning }: Means): Residual | undefined {
  const { include, exclude, size, capacity } = model;
  const whole = new Residual(model, circuit, formula, [], new Lineage(model, tuning.decompositions));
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

// Goals and a baseline in a model's terms: each total is a vector by way, and a goal that is settled becomes a limit.
import { isKept } from '../instance/baseline.js';
import type { Goal } from '../instance/goals.js';
import type { Instance } from '../instance/instance.js';
import { modesOf, totalsByMode } from '../instance/modes.js';
import { floats } from '../support/arrays.js';
import { denseOf, sparseOf, withoutZeros } from '../support/sparse.js';
import { limitsBetween } from './limits.js';
import { piecesOf, type Model } from './model.js';

/** A goal's total, with the sign that makes more better, is `constant` and the amounts of the chosen ways. */
export interface Objective {
  readonly amounts: Float64Array;
  readonly constant: number;
}

/** For the model of the instance. Linear in the ways. */
export function objectiveOf(instance: Instance, model: Model, { total, sign }: Goal): Objective {
  const { size, profit, modes, timeline, baseline } = instance;
  if (total === 'profit') return { amounts: sign > 0 ? model.profit : model.profit.map((own) => 0 - own), constant: 0 };
  const amounts = floats(model.profit.length);
  const periodCount = timeline?.periods.length ?? 1;
  if (total === 'changes') {
    for (const item of baseline!.items) {
      for (const mode of modesOf(modes, item))
        for (let start = 0; start < periodCount; start++)
          if (isKept(baseline!, item, mode, start)) amounts[start * profit.length + mode] = -sign;
    }
    return { amounts, constant: sign * baseline!.items.length };
  }
  const byStage = total === 'size' ? size : denseOf({ indices: total.stages, values: total.scale.whole }, size.length);
  const byMode = totalsByMode(modes, byStage).map((own) => sign * own + 0);
  for (let start = 0; start < periodCount; start++) amounts.set(byMode, start * profit.length);
  for (let item = 0; model.firstPiece && item < profit.length; item++)
    for (const piece of piecesOf(model, item)) amounts[piece] = model.copies![piece] * byMode[item];
  return { amounts, constant: 0 };
}

/** The same selections, which earn these amounts. */
export function earning(model: Model, profit: Float64Array): Model {
  const { time } = model;
  if (profit === model.profit) return model;
  return { ...model, profit, time: time && { ...time, gain: profit.subarray(0, time.gain.length) } };
}

/** Only the selections in which an objective is at least this. */
export function reaching(model: Model, { amounts, constant }: Objective, least: number, origin?: string): Model {
  const added = limitsBetween(withoutZeros(sparseOf(amounts)), least - constant, Infinity, origin);
  if (added.length === 0) return model;
  return { ...model, limits: [...model.limits, ...added], time: model.time && { ...model.time, hasWayLimits: true } };
}

// The techniques that hand an easier model to the whole search. So whatever is written for plain models serves the others too.
import { unconnected } from '../model/network.js';
import { inLayers } from '../model/time/expansion.js';
import { flattened } from '../model/time/flat.js';
import { entryCountOf, hasLayers } from '../model/time/timetable.js';
import { relaxedTo, type View } from '../model/view.js';
import type { Context, Player, Technique } from './context.js';

const OVERSTEPPED = new Error('A limit that was left out binds');
const BYTES_PER_ENTRY = 400;

/** For the incumbent of a view that leaves limits out: it ends that search at the first selection that breaks one. */
export function giveUp(): never {
  throw OVERSTEPPED;
}

/** Throws on any error but that of `giveUp`. */
export function expectGivingUp(error: unknown): void {
  if (error !== OVERSTEPPED) throw error;
}

/**
 * A limit that does not bind should cost next to nothing. So a problem is first solved under its capacity alone. That bounds
 * it, and settles it unless a better selection breaks another limit.
 */
export const CAPACITY_ALONE: Technique = {
  name: 'capacity alone',
  kind: 'plain',
  appliesTo: ({ residual }) => residual.model.limits.length > 0,
  begin: () => async (context) => (await context.searchWith([], giveUp).catch(expectGivingUp), false),
};

/**
 * Each turn is one round of a view's own search. Undefined in the view's place says that the model has no selection. A
 * relaxation that is cut short is lost, so the first turn waits until it has some part of the work that one takes.
 */
function searching(
  viewOf: (context: Context) => View | undefined,
  relaxationWorkOf: (context: Context) => number,
): () => Player {
  return () => {
    let takeRound: ((unit: number) => Promise<boolean>) | undefined;
    return async (context) => {
      const { incumbent, meter, tuning, allowance } = context;
      if (!takeRound) {
        if (allowance < relaxationWorkOf(context)) return true;
        const view = viewOf(context);
        if (!view) return (incumbent.complete(), false);
        takeRound = context.open(view);
      }
      let wantsMore = true;
      const task = async (): Promise<void> => void (wantsMore = await takeRound!(tuning.views.unitShare * allowance));
      return (await meter.attemptAsync(tuning.views.overrun * allowance, task)) !== 'memory' && wantsMore;
    };
  };
}

/** Where floors or rules call for much more than the roots' surroundings, connecting it costs little, and this bound is good. */
export const UNCONNECTED: Technique = {
  name: 'without connectivity',
  kind: 'connected',
  appliesTo: ({ model }) => model.limits.length + model.clauses.need.length > 0,
  begin: searching(
    ({ model }) => relaxedTo(model, unconnected(model)),
    ({ model, tuning }) => tuning.views.wait * model.size.length * (1 + model.limits.length),
  ),
};

/** A whole plan as one model with no ways. In layers, its needs are a closure problem, which minimum cuts relax at any size. */
export const LAYERS: Technique = {
  name: 'layers',
  kind: 'time',
  appliesTo: ({ model, meter }) => BYTES_PER_ENTRY * entryCountOf(model.time!) < meter.freeBytes,
  begin: searching(
    ({ model, meter }) =>
      hasLayers(model.time!) ? inLayers(model, { hasSums: false }, meter) : flattened(model, meter),
    ({ model, tuning }) => tuning.views.wait * entryCountOf(model.time!) * (1 + model.limits.length),
  ),
};

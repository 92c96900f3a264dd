// From an instance to its model, and from a selection of the model back. Nothing past here knows rules or quantities.
import { FEWEST_CHANGES } from '../instance/goals.js';
import type { Instance, Selection } from '../instance/instance.js';
import { flagsAt, floats, indicesWhere, integers } from '../support/arrays.js';
import { pointerTo } from '../support/errors.js';
import type { Meter } from '../support/meter.js';
import { SparseWriter, type Sparse } from '../support/sparse.js';
import { NO_CLAUSES } from './clauses.js';
import { objectiveOf, reaching } from './goals.js';
import { limitsBetween, limitsOfRule, longRules } from './limits.js';
import { Logic } from './logic.js';
import { helpersOf, piecesOf, type Model } from './model.js';
import { isNetwork, reduceNetwork } from './network.js';
import { inLayers } from './time/expansion.js';
import { flattened } from './time/flat.js';
import { bringForward } from './time/forward.js';
import { hasLayers, withHelpers } from './time/timetable.js';
import { modelWithWays, timetableOf } from './time/translate.js';
import { modeOf, OUT, startOf, waysOf } from './ways.js';

export interface Translation {
  readonly model: Model;
  /** The instance's items, in their order, that a selection of the model stands for. */
  restore(ways: readonly number[]): Selection;
}

/** With the other direction too. */
export interface WholeTranslation extends Translation {
  /** The ways that come nearest to a selection, which may break the model. Its periods and modes may be missing or gone. */
  project(selection: Selection): number[];
}

/** Further copies come in pieces of 1, 2, 4 … and a rest, so that every number of them is some set of pieces. */
function cutIntoPieces(mostCopies: Float64Array): { firstPiece: Int32Array; copiesOfPiece: number[] } {
  const firstPiece = integers(mostCopies.length + 1).fill(mostCopies.length);
  const copiesOfPiece: number[] = [];
  mostCopies.forEach((most, item) => {
    for (let left = most - 1, copies = 1; left > 0; left -= copies, copies *= 2)
      copiesOfPiece.push(Math.min(copies, left));
    firstPiece[item + 1] = mostCopies.length + copiesOfPiece.length;
  });
  return { firstPiece, copiesOfPiece };
}

/** Linear in the request and its periods, but for a logarithm of each quantity. */
export function translate(instance: Instance): WholeTranslation {
  const { modes, timeline, baseline } = instance;
  const translation = (timeline ?? modes) ? translateWays(instance) : translateWhole(instance);
  if (!baseline || baseline.maxChanges === Infinity) return translation;
  const changes = objectiveOf(instance, translation.model, FEWEST_CHANGES);
  return { ...translation, model: reaching(translation.model, changes, -baseline.maxChanges, '/baseline/maxChanges') };
}

function translateWays(instance: Instance): WholeTranslation {
  const { ids, modes, timeline, baseline, goals } = instance;
  const [size, profit] = [floats(ids.length), floats(ids.length)];
  const whole = translateWhole(modes ? { ...instance, size, profit, capacity: 0, budgets: [] } : instance);
  const time = timetableOf(instance, whole.model);
  const isHeld = flagsAt(baseline?.placed ? baseline.items : [], ids.length);
  // A move must change no goal's total. Where the profit is none of them, it may as well rise.
  const mayGain = goals?.every(({ total }) => total !== 'profit') === true;
  const isWelcome = (item: number, from: number, to: number): boolean =>
    !isHeld[item] && (mayGain ? time.gain[to] >= time.gain[from] : time.gain[to] === time.gain[from]);
  return {
    model: modelWithWays(instance, time),
    project({ items, placed, modes: own }) {
      const nearest = items.flatMap((item) => {
        const all = waysOf({ time }, item);
        const inMode = all.filter((way) => modeOf(time, way) === own?.[item]);
        const ways = inMode.length > 0 ? inMode : all;
        return ways.find((way) => startOf({ time }, way) >= (placed?.[item] ?? 0)) ?? ways.at(-1) ?? [];
      });
      return withHelpers(time, nearest);
    },
    restore(ways) {
      const { way, start } = bringForward(time, ways, isWelcome);
      const items = indicesWhere(ids.length, (item) => way[item] !== OUT);
      return { items, placed: timeline && start, modes: modes && way.map((own) => modeOf(time, own)) };
    },
  };
}

/** The same as a model whose items have one way each, where the first items are those of the instance. */
export function withoutWays(translation: Translation, meter: Meter): Translation {
  const { model } = translation;
  if (!model.time) return translation;
  const view = hasLayers(model.time) ? inLayers(model, {}, meter) : flattened(model, meter);
  if (!view) return { ...translation, model: { ...model.time.whole, capacity: -1 } };
  return { model: view.model, restore: (items) => translation.restore(view.lift(items)) };
}

/** All but periods and modes. */
function translateWhole(instance: Instance): WholeTranslation {
  const { constraint, capacity, rules, mostCopies, graph } = instance;
  const count = instance.size.length;
  const { firstPiece, copiesOfPiece = [] } = mostCopies ? cutIntoPieces(mostCopies) : {};
  const forEachPiece = (visit: (item: number, piece: number, copies: number) => void): void => {
    for (let item = 0; firstPiece && item < count; item++) {
      for (let piece = firstPiece[item]; piece < firstPiece[item + 1]; piece++)
        visit(item, piece, copiesOfPiece[piece - count]);
    }
  };

  const logic = new Logic(count + copiesOfPiece.length);
  for (const item of instance.exclude) logic.demanded[0].add(item);
  for (const item of instance.include) logic.demanded[1].add(item);
  const long = longRules(rules, count);
  for (const rule of rules) if (!long.has(rule)) logic.addRule(rule);

  const extended = (amounts: Float64Array): Float64Array => {
    if (logic.itemCount === count) return amounts;
    const all = floats(logic.itemCount);
    all.set(amounts);
    forEachPiece((item, piece, copies) => (all[piece] = copies * amounts[item]));
    return all;
  };
  const withPieces = (uses: Sparse): Sparse => {
    if (!firstPiece) return uses;
    const all = new SparseWriter();
    uses.indices.forEach((item, entry) => {
      all.add(item, uses.values[entry]);
      for (let piece = firstPiece[item]; piece < firstPiece[item + 1]; piece++)
        all.add(piece, copiesOfPiece[piece - count] * uses.values[entry]);
    });
    return all.finish();
  };
  const model: Model = {
    constraint,
    capacity,
    size: extended(instance.size),
    profit: extended(instance.profit),
    graph,
    include: [...logic.demanded[1]],
    exclude: [...logic.demanded[0]],
    firstPiece,
    copies: firstPiece && extended(floats(count).fill(1)),
    clauses: rules.length > 0 ? logic.clauses.finish() : NO_CLAUSES,
    limits: [
      ...instance.budgets.flatMap(({ name, stages, scale, atLeast, atMost }) =>
        limitsBetween(
          withPieces({ indices: stages, values: scale.whole }),
          atLeast,
          atMost,
          pointerTo('/budgets', name),
        ),
      ),
      ...[...long].flatMap((rule) => limitsOfRule(rule, `/rules/${rules.indexOf(rule)}`)),
    ],
  };
  return {
    model: isNetwork(model) ? reduceNetwork(model, instance.roots) : model,
    project({ items, copies }) {
      const taken = [...items];
      for (const item of copies && firstPiece ? items : []) {
        let left = copies![item] - 1;
        for (const piece of piecesOf(model, item).sort((a, b) => model.copies![b] - model.copies![a])) {
          if (model.copies![piece] > left) continue;
          left -= model.copies![piece];
          taken.push(piece);
        }
      }
      return taken.concat(helpersOf(model, count + copiesOfPiece.length, taken));
    },
    restore(chosen) {
      const isChosen = flagsAt(chosen, logic.itemCount);
      const items = indicesWhere(count, (item) => isChosen[item] === 1);
      if (!mostCopies) return { items };
      const copies = floats(count).fill(1);
      forEachPiece((item, piece, more) => (copies[item] += isChosen[piece] * more));
      return { items, copies };
    },
  };
}

// What is valid in a request, but most likely not what its sender meant.
import { flagsAt, indicesWhere } from '../support/arrays.js';
import { quote } from '../support/errors.js';
import { byIndex } from '../support/sparse.js';
import { counted, legible } from '../support/words.js';
import type { Instance, Operation } from './instance.js';
import { durationOf, modesOf, stagesOf } from './modes.js';
import { nameOf, namesOf } from './names.js';
import { isOnTime } from './timeline.js';

type Obstacles = (mode: number, start: number) => (() => string) | undefined;

export function warningsAbout(instance: Instance, operation: Operation): string[] {
  if (operation === 'frontier' && !instance.hasSizes && instance.ids.length > 0)
    return ['No item has a size, so each counts 1, and the sizes of the curve are numbers of items.'];
  if (operation === 'recognize') return [];
  return [...(instance.baseline?.warnings ?? []), ...(instance.timeline ? warnOfOversized(instance) : [])];
}

/** O(periods × uses). */
function warnOfOversized(instance: Instance): string[] {
  const { ids, exclude } = instance;
  const [isExcluded, whyNot] = [flagsAt(exclude, ids.length), misfitsOf(instance)];
  const [first, ...others] = indicesWhere(ids.length, (item) => !isExcluded[item] && whyNot(item) !== undefined);
  if (first === undefined) return [];
  const rest = others.length > 0 ? ` The same holds for ${namesOf(instance, others)}.` : '';
  return [
    `${nameOf(instance, first)} fits no period, so it cannot be planned, nor can what needs it: ${whyNot(first)!()}.${rest} Spread such an item over more periods, split it, or give the plan more room.`,
  ];
}

/** For an item that has no start at which it fits, even if the plan held nothing else, the function that says why. */
export function misfitsOf(instance: Instance): (item: number) => (() => string) | undefined {
  const [{ modes, timeline }, obstacleTo] = [instance, obstaclesIn(instance)];
  const fits = (item: number, mode: number): boolean =>
    timeline!.periods.some(
      (_, start) => isOnTime(timeline!, item, start, durationOf(modes, mode)) && !obstacleTo(mode, start),
    );
  return (item) =>
    modesOf(modes, item).some((mode) => fits(item, mode)) ? undefined : () => causeOf(instance, item, obstacleTo);
}

/** Gives the function that says in words what stops a mode from starting in a period, even alone. */
function obstaclesIn({ size, sizeScale, modes, timeline }: Instance): Obstacles {
  const { periods } = timeline!;
  // Where some use is negative, another item may make up for one that overdraws.
  const all = [...new Map(periods.flatMap(({ budgets }) => budgets).map((budget) => [budget.name, budget])).values()];
  const plain = all.filter(({ scale }) => scale.whole.every((amount) => amount >= 0));
  const uses = byIndex(
    plain.map(({ stages, scale }) => ({ indices: stages, values: scale.whole })),
    size.length,
  );
  const limits = periods.map(({ budgets }) => new Map(budgets.map((budget) => [budget.name, budget])));
  return (mode, start) => {
    for (const [offset, stage] of stagesOf(modes, mode).entries()) {
      const { name, capacity, room } = periods[start + offset];
      const what = durationOf(modes, mode) > 1 ? ` in its period ${offset + 1}` : '';
      if (size[stage] > capacity)
        return () =>
          `its size is ${legible(sizeScale.restore(size[stage]))}${what}, and ${quote(name)} has room for ${room}`;
      for (let at = uses.start[stage]; at < uses.start[stage + 1]; at++) {
        const budget = limits[start + offset].get(plain[uses.vector[at]].name);
        if (budget && uses.value[at] > budget.atMost)
          return () =>
            `it uses ${legible(budget.scale.restore(uses.value[at]))} of ${quote(budget.name)}${what}, and ${quote(name)} allows ${budget.given.atMost}`;
      }
    }
    return undefined;
  };
}

/** For its first mode that its dates allow, at the roomiest start. */
function causeOf({ modes, timeline }: Instance, item: number, obstacleTo: Obstacles): string {
  const { periods } = timeline!;
  const starts = [...periods.keys()].sort((a, b) => periods[b].room - periods[a].room || 0);
  for (const mode of modesOf(modes, item)) {
    const start = starts.find((own) => isOnTime(timeline!, item, own, durationOf(modes, mode)));
    const name = modes?.names?.[mode] ?? undefined;
    if (start !== undefined) return `${name === undefined ? '' : `as ${quote(name)}, `}${obstacleTo(mode, start)!()}`;
  }
  const shortest = modesOf(modes, item).reduce((least, mode) => Math.min(least, durationOf(modes, mode)), Infinity);
  const cause = shortest > periods.length ? `the plan has ${periods.length}` : 'its dates leave no start for that';
  return `it takes ${counted(shortest, 'period')}, and ${cause}`;
}

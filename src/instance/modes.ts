// An item has one mode or several, and a mode has a stage for each period that it takes. Sizes and uses belong to stages,
// and profits to modes. Most requests say none of this. Then item v is mode v and stage v, and there is no `Modes`.
import type { Id, Item, Mode } from '../generated/types.js';
import { floats, integers } from '../support/arrays.js';
import { invalid, KnapgraphError, quote } from '../support/errors.js';
import type { Columns } from './columns.js';

/** Modes times periods. A mode of several stages counts once for each. */
export const MOST_WAYS = 5_000_000;

export interface Modes {
  /** The modes of item v run from `first[v]` up to `first[v + 1]`, and likewise the stages of a mode. */
  readonly first: Int32Array;
  readonly firstStage: Int32Array;
  /** By mode: its item. And by stage: its mode. */
  readonly item: Int32Array;
  readonly mode: Int32Array;
  /** By mode, if any item has `modes`. The only mode of an item that has none is called null. */
  readonly names: readonly (Id | null)[] | undefined;
  /** By stage, if any mode has several: the number of equal parts of which it takes one. Its amounts are given whole. */
  readonly parts: Float64Array | undefined;
}

export function modesOf(modes: Modes | undefined, item: number): number[] {
  return modes ? rangeAt(modes.first, item) : [item];
}

export function stagesOf(modes: Modes | undefined, mode: number): number[] {
  return modes ? rangeAt(modes.firstStage, mode) : [mode];
}

export function durationOf(modes: Modes | undefined, mode: number): number {
  return modes ? modes.firstStage[mode + 1] - modes.firstStage[mode] : 1;
}

/** By mode: the total over its stages. */
export function totalsByMode(modes: Modes | undefined, amounts: Float64Array): Float64Array {
  if (!modes?.parts) return amounts;
  const totals = floats(modes.item.length);
  amounts.forEach((amount, stage) => (totals[modes.mode[stage]] += amount));
  return totals;
}

function rangeAt(first: Int32Array, index: number): number[] {
  const range: number[] = [];
  for (let next = first[index]; next < first[index + 1]; next++) range.push(next);
  return range;
}

export function refuseTooManyWays(count: number, periodCount: number, what: string): void {
  if (count * periodCount <= MOST_WAYS) return;
  const detail = `${count} ${what} times ${periodCount} periods is above the limit of ${MOST_WAYS}. Send fewer items, or longer periods.`;
  throw new KnapgraphError('limit-exceeded', detail);
}

export function hasModes({ modes, duration = 1, stages }: Item): boolean {
  return modes !== undefined || stages !== undefined || duration > 1;
}

/** A mode with all that it takes over from its item. */
type Merged = Partial<Mode> & { readonly pointer: string };

/** The amounts of items of which some have modes or stages. Throws at the first fault. Linear in the result. */
export function readModes(
  items: Item[],
  periodCount: number | undefined,
): Pick<Columns, 'modes' | 'size' | 'profit' | 'uses'> {
  const byItem = items.map((item, index) => mergedModesOf(item, `/items/${index}`, periodCount));
  const merged = byItem.flat();
  const durations = merged.map(({ stages, duration = 1 }) => stages?.length ?? duration);
  const stageCount = durations.reduce((sum, own) => sum + own, 0);
  refuseTooManyWays(stageCount, periodCount ?? 1, 'modes and stages');

  const [first, firstStage] = [startsOf(byItem.map(({ length }) => length)), startsOf(durations)];
  const [item, mode] = [ownersOf(first), ownersOf(firstStage)];
  const stages = Array.from(mode, (own, stage) => merged[own].stages?.[stage - firstStage[own]] ?? merged[own]);
  const hasSizes = stages.some(({ size }) => size !== undefined);
  demandOnAll(merged, 'size', hasSizes);
  const hasProfits = merged.some(({ profit }) => profit !== undefined);
  demandOnAll(merged, 'profit', hasProfits);
  const parts = Float64Array.from(mode, (own) => (merged[own].stages ? 1 : durations[own]));
  const names = items.some((own) => own.modes) ? merged.map(({ name = null }) => name) : undefined;
  return {
    modes: { first, firstStage, item, mode, names, parts: stageCount > merged.length ? parts : undefined },
    size: hasSizes ? Float64Array.from(stages, ({ size = 0 }) => size + 0) : undefined,
    profit: hasProfits ? Float64Array.from(merged, ({ profit }) => profit! + 0) : undefined,
    uses: stages.some(({ uses }) => uses) ? stages.map(({ uses }) => uses) : undefined,
  };
}

function mergedModesOf(item: Item, pointer: string, periodCount: number | undefined): Merged[] {
  const { size, profit, uses, duration, stages, modes } = item;
  const own = { size, profit, uses, duration, stages, pointer };
  checkStages(own, own, periodCount);
  if (!modes) return [own];
  if (modes.length === 0) throw invalid(`${pointer}/modes`, 'The list is empty. Give at least one mode, or remove it.');
  const names = new Set<string>();
  return modes.map((mode, index) => {
    const at = `${pointer}/modes/${index}`;
    if (names.size === names.add(`${mode.name}`).size)
      throw invalid(
        `${at}/name`,
        `An earlier mode of this item is named ${quote(mode.name)} too. Give each its own name.`,
      );
    const merged = {
      name: mode.name,
      size: mode.size ?? size,
      profit: mode.profit ?? profit,
      uses: uses && mode.uses ? { ...uses, ...mode.uses } : (mode.uses ?? uses),
      duration: mode.duration ?? duration,
      stages: mode.stages ?? stages,
      pointer: at,
    };
    checkStages(merged, mode, periodCount);
    return merged;
  });
}

/** `written` is what stands at the pointer itself. */
function checkStages(merged: Merged, written: Partial<Mode>, periodCount: number | undefined): void {
  const { stages, duration = 1, pointer } = merged;
  if (stages?.length === 0)
    throw invalid(`${pointer}/stages`, 'The list is empty. Give a stage for each period that it takes.');
  const rival = stages && (['size', 'uses', 'duration'] as const).find((field) => merged[field] !== undefined);
  if (rival) {
    const detail = `\`stages\` stand in place of \`${rival}\`, also across an item and its mode. Keep one of the two.`;
    throw invalid(`${pointer}/${written.stages ? 'stages' : rival}`, detail);
  }
  if (periodCount === undefined && (stages?.length ?? duration) > 1)
    throw invalid(
      `${pointer}/${stages ? 'stages' : 'duration'}`,
      'It is for a plan over periods. Add `periods`, or remove it.',
    );
}

function demandOnAll(modes: Merged[], field: 'size' | 'profit', isGiven: boolean): void {
  const bare = isGiven && modes.find((mode) => mode[field] === undefined && !(field === 'size' && mode.stages));
  if (bare) throw missing(bare.pointer, field);
}

export function missing(pointer: string, field: string): KnapgraphError {
  const what = pointer.includes('modes') ? 'Neither this mode nor its item has a' : 'This item has no';
  return invalid(
    `${pointer}/${field}`,
    `${what} ${field}, but others do. Give one on every item, or on none to make each 1.`,
  );
}

function startsOf(lengths: number[]): Int32Array {
  const starts = integers(lengths.length + 1);
  lengths.forEach((length, index) => (starts[index + 1] = starts[index] + length));
  return starts;
}

function ownersOf(starts: Int32Array): Int32Array {
  const owners = integers(starts.at(-1)!);
  for (let owner = 0; owner + 1 < starts.length; owner++) owners.fill(owner, starts[owner], starts[owner + 1]);
  return owners;
}

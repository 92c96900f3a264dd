// An earlier plan, and what counts as a change from it.
import type { Id, Place, SolveAnswer, SolveRequest } from '../generated/types.js';
import { floats, integers } from '../support/arrays.js';
import { invalid, quote, quoteAll } from '../support/errors.js';
import type { Columns } from './columns.js';
import type { FindItem } from './ids.js';
import type { Instance, Selection } from './instance.js';
import { findMode } from './selection.js';
import type { Timeline } from './timeline.js';

/** What stands for a period or a mode that the request no longer has. */
export const GONE = -1;

/** Its `placed` and `modes` are undefined where those need not be kept, and may be `GONE`. */
export interface Baseline extends Selection {
  readonly maxChanges: number;
  /** By place among the items: where it stood, in the caller's words. */
  readonly places: Place[];
  readonly warnings: string[];
}

/** Linear. */
export function readBaseline(
  { baseline }: SolveRequest,
  find: FindItem,
  { ids, modes }: Columns,
  timeline: Timeline | undefined,
): Baseline | undefined {
  if (!baseline) return undefined;
  const { selected, maxChanges = Infinity } = baseline;
  for (const field of ['placed', 'modes', 'quantities'] as const) {
    const { length } = baseline[field] ?? selected;
    if (length !== selected.length)
      throw invalid(
        `/baseline/${field}`,
        `It has ${length} entries, and \`selected\` has ${selected.length}. Give one for each id.`,
      );
  }
  if (baseline.placed && !timeline)
    throw invalid('/baseline/placed', 'It is for a plan over periods. Add `periods`, or remove it.');

  const periodOf = new Map(timeline?.periods.map(({ name }, period) => [`${name}`, period]));
  const [placed, ownModes, copies] = [
    baseline.placed && integers(ids.length),
    baseline.modes && integers(ids.length),
    baseline.quantities && floats(ids.length),
  ];
  const [items, places]: [Set<number>, Place[]] = [new Set(), []];
  const gone = { ids: new Set<string>(), periods: new Set<string>(), modes: new Set<string>() };
  selected.forEach((id, place) => {
    const [item, period, mode] = [find(id), baseline.placed?.[place], baseline.modes?.[place]];
    if (item < 0) return void gone.ids.add(`${id}`);
    if (items.size === items.add(item).size)
      throw invalid(`/baseline/selected/${place}`, `${quote(id)} is in the baseline twice. Keep one.`);
    places.push({ ...(placed && { period }), ...(ownModes && { mode }) });
    if (copies) copies[item] = baseline.quantities![place];
    if (placed && (placed[item] = periodOf.get(`${period}`) ?? GONE) === GONE) gone.periods.add(`${period}`);
    if (ownModes)
      ownModes[item] = (modes ? findMode(modes, item, mode as Id | null) : mode === null ? item : undefined) ?? GONE;
    if (ownModes?.[item] === GONE) gone.modes.add(`${id}`);
  });
  const warning = (names: Set<string>, words: string): string[] =>
    names.size > 0 ? [`${words}: ${quoteAll([...names], 8)}.`] : [];
  const warnings = [
    ...warning(gone.ids, 'These ids of the baseline are not among the items, and were passed over'),
    ...warning(
      gone.periods,
      'These periods of the baseline are not in the plan, so each of their items counts as a change',
    ),
    ...warning(
      gone.modes,
      'These items no longer have the mode that the baseline gives them, so each counts as a change',
    ),
  ];
  return { items: [...items], placed, modes: ownModes, copies, maxChanges, places, warnings };
}

/** Whether an item of the baseline is unchanged in this mode and from this period. */
export function isKept({ placed, modes }: Baseline, item: number, mode: number, start: number): boolean {
  return (!placed || placed[item] === start) && (!modes || modes[item] === mode);
}

/** In the baseline's order. */
export function changedItems(baseline: Baseline, { items, placed, modes }: Selection): number[] {
  const chosen = new Set(items);
  return baseline.items.filter(
    (item) => !chosen.has(item) || !isKept(baseline, item, modes?.[item] ?? item, placed?.[item] ?? 0),
  );
}

export function describeChanges(
  { ids, baseline, timeline, modes }: Instance,
  selection: Selection,
): SolveAnswer['changes'] {
  const [chosen, changed] = [new Set(selection.items), new Set(changedItems(baseline!, selection))];
  const placeOf = (item: number): Place => ({
    ...(timeline && { period: timeline.periods[selection.placed![item]].name }),
    ...((modes?.names ?? baseline!.modes) && { mode: modes?.names?.[selection.modes![item]] ?? null }),
  });
  return baseline!.items.flatMap((item, place) =>
    changed.has(item)
      ? { id: ids.at(item), from: baseline!.places[place], ...(chosen.has(item) && { to: placeOf(item) }) }
      : [],
  );
}

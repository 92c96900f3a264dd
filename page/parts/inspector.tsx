// One item: where it stands, its pin, what it needs, why it is out, and what reversing it would cost.
import type { ComponentChildren, JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Constraint, Item, SolveRequest } from '../../src/generated/types.js';
import { placementsIn } from '../../src/input/table/output/marks.js';
import { without } from '../../src/support/changes.js';
import { listed } from '../../src/support/words.js';
import { useReasons } from '../service/use-reasons.js';
import { causeOf, linksOf } from '../words/causes.js';
import { nameOf, namesIn } from '../words/measures.js';
import type { Desk } from './desk.js';
import { Tick } from './fields.js';
import { PinChoice } from './pin-choice.js';

const VERBS: Record<Constraint, string> = {
  'all-neighbors': 'needs',
  'one-neighbor': 'needs one of',
  connected: 'is linked to',
  forcing: 'is linked to',
  conflict: 'conflicts with',
};

/** Gives why an item's fate is not the search's to decide, if it is not. */
export function demandsOf(
  given: SolveRequest | undefined,
  { pins }: Desk['question'],
): (item: Item) => string | undefined {
  const reasons = new Map([
    ...pins.map(({ id }) => [id, 'You have pinned it.'] as const),
    ...(given?.include ?? []).map((id) => [`${id}`, 'The table or a setting requires it.'] as const),
    ...(given?.exclude ?? []).map((id) => [`${id}`, 'The table or a setting rules it out.'] as const),
  ]);
  return ({ id }) => reasons.get(`${id}`);
}

interface Properties {
  readonly desk: Desk;
  readonly item: Item;
  readonly children?: ComponentChildren;
}

/** It keeps its room while it has no item, so that nothing moves between two clicks. */
export function Inspector({
  item,
  hint,
  ...rest
}: Omit<Properties, 'item'> & { item?: Item; hint: string }): JSX.Element {
  return (
    <section class="inspector" aria-label="The item" tabIndex={0}>
      {item ? (
        <Details item={item} {...rest} />
      ) : (
        <div class="line">
          <small>{hint}</small>
          {rest.children}
        </div>
      )}
    </section>
  );
}

function Details({ desk, item, children }: Properties): JSX.Element {
  const { read, planned, question } = desk;
  const demand = demandsOf(read!.request, question)(item);
  const reasonFor = useReasons(desk, demand ? [] : [item.id]);
  const name = useMemo(() => namesIn(read), [read]);
  const placements = useMemo(() => placementsIn(planned?.answer ?? {}), [planned?.answer]);
  const cause = useMemo(
    () => !demand && !desk.isStale && planned && causeOf(planned, item),
    [planned?.answer, item, demand, desk.isStale],
  );
  const { constraint = 'all-neighbors' } = read!.request!;
  const whereIs = (id: string): string => (placements.has(id) ? (placements.get(id)!.period ?? '') : 'not planned');
  const placed = (id: string): string =>
    planned?.answer.selected && whereIs(id) ? `${name(id)} (${whereIs(id)})` : name(id);
  const [id, roots] = [`${item.id}`, desk.parameters.roots];
  const next = planned?.answer.via?.[planned.answer.selected!.indexOf(item.id)];
  const { needs, neededBy } = linksOf(read!.request!, item);
  return (
    <>
      <p aria-live="polite">
        <strong>{nameOf(item)}.</strong> {cause} {demand ?? (planned?.answer.selected && (reasonFor(item.id) ?? '…'))}{' '}
        <small>
          {next !== undefined && next !== null && `It is joined through ${name(next)}. `}
          {needs.length > 0 && `It ${VERBS[constraint]} ${listed(needs.map(placed), 6)}. `}
          {neededBy.length > 0 &&
            constraint === 'all-neighbors' &&
            `It is needed by ${listed(neededBy.map(placed), 6)}.`}
        </small>
      </p>
      <div class="line">
        {roots && (
          <Tick
            title="Root"
            value={roots.includes(id)}
            onValue={(isRoot) => desk.set({ roots: isRoot ? [...roots, id] : without(roots, [id]) })}
          />
        )}
        <PinChoice desk={desk} item={item} />
        {children}
      </div>
    </>
  );
}

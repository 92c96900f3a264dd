// One item: where it stands, its pin, what it needs, and what reversing it would cost.
import type { ComponentChildren, JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Item, SolveRequest } from '../../src/generated/types.js';
import { listed } from '../../src/support/words.js';
import { useReasons } from '../service/use-reasons.js';
import type { Desk } from './desk.js';
import { PinChoice } from './pin-choice.js';
import { nameOf, namesIn } from './words.js';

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
      {item ? <Details item={item} {...rest} /> : <small>{hint}</small>}
    </section>
  );
}

function Details({ desk, item, children }: Properties): JSX.Element {
  const { read, planned, question } = desk;
  const demand = demandsOf(read!.request, question)(item);
  const reasonFor = useReasons(desk, demand ? [] : [item.id]);
  const name = useMemo(() => namesIn(read), [read]);
  const { edges = [], reversed } = read!.request!.graph ?? {};
  const linked = (own: number): string[] =>
    edges.filter((edge) => `${edge[own]}` === `${item.id}`).map((edge) => name(edge[1 - own]));
  const [needs, neededBy] = reversed ? [linked(1), linked(0)] : [linked(0), linked(1)];
  return (
    <>
      <p aria-live="polite">
        <strong>{nameOf(item)}.</strong> {demand ?? (planned?.answer.selected && (reasonFor(item.id) ?? '…'))}{' '}
        <small>
          {needs.length > 0 && `It needs ${listed(needs, 6)}. `}
          {neededBy.length > 0 && `It is needed by ${listed(neededBy, 6)}.`}
        </small>
      </p>
      <div class="line">
        <PinChoice desk={desk} item={item} />
        {children}
      </div>
    </>
  );
}

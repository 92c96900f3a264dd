import type { JSX } from 'preact';
import type { Item } from '../../src/generated/types.js';
import { objectionsOf, pinning, unpinning, type Pin } from '../state/index.js';
import type { Desk } from './desk.js';
import { describePin, nameOf } from './words.js';

/** Sets a pin, or says why it cannot hold. */
export function tryPin({ read, apply, notify }: Desk, item: Item, pin: Pin): void {
  const why = objectionsOf(read!.request!)(pin);
  if (why) notify(`“${nameOf(item)}” cannot be pinned there, since ${why}.`);
  else apply(pinning(pin));
}

export function PinChoice({ desk, item, tabIndex }: { desk: Desk; item: Item; tabIndex?: number }): JSX.Element {
  const id = `${item.id}`;
  const own = desk.question.pins.find((pin) => pin.id === id);
  const periods = desk.read!.request!.periods?.map(({ name }) => `${name}`) ?? [];
  const pins: Pin[] = [
    { id, side: 'in' },
    { id, side: 'out' },
    ...[...new Set([...periods, ...(own?.period === undefined ? [] : [own.period])])].map((period): Pin => ({
      id,
      side: 'in',
      period,
    })),
  ];
  const place = pins.findIndex(({ side, period }) => side === own?.side && (side === 'out' || period === own.period));
  const choose = (select: HTMLSelectElement): void => {
    const pin = pins[Number(select.value)];
    select.value = `${place}`;
    if (pin) tryPin(desk, item, pin);
    else desk.apply(unpinning(id));
  };
  return (
    <select
      aria-label={`Pin ${nameOf(item)}`}
      class={own && 'pinned'}
      tabIndex={tabIndex}
      value={place}
      onChange={(event) => choose(event.currentTarget)}
    >
      <option value={-1}>Free</option>
      {pins.map((pin, index) => (
        <option value={index}>{describePin(pin)}</option>
      ))}
    </select>
  );
}

import type { JSX } from 'preact';
import type { Item } from '../../src/generated/types.js';
import { objectionsOf, pinning, showing, together, unpinning, type Pin } from '../state/index.js';
import { nameOf } from '../words/measures.js';
import { describePin } from '../words/question.js';
import type { Desk } from './desk.js';

/** Sets a pin, or says why it cannot hold. If that pin has been tried, the plan is the one that was described. */
export function tryPin({ read, trials, isStale, apply, notify }: Desk, item: Item, pin: Pin): void {
  const why = objectionsOf(read!.request!)(pin);
  const trial = isStale ? undefined : trials.get(pin.id);
  const isTried = trial?.found.answer.selected && trial.pin.side === pin.side && !pin.period && !pin.mode;
  if (why) notify(`“${nameOf(item)}” cannot be pinned there, since ${why}.`);
  else apply(isTried ? together(pinning(pin), showing(trial.found.answer)) : pinning(pin));
}

export function PinChoice({ desk, item, tabIndex }: { desk: Desk; item: Item; tabIndex?: number }): JSX.Element {
  const id = `${item.id}`;
  const own = desk.question.pins.find((pin) => pin.id === id);
  const periods = desk.read!.request!.periods?.map(({ name }) => ({ period: `${name}` })) ?? [];
  const modes = item.modes?.[1] ? item.modes.map(({ name }) => ({ mode: `${name}` })) : [];
  const places = [{}, ...modes].flatMap((mode) =>
    [{}, ...periods].map((period): Pin => ({ id, side: 'in', ...period, ...mode })),
  );
  const offered = places.toSpliced(1, 0, { id, side: 'out' });
  const isOwn = ({ side, period, mode }: Pin): boolean =>
    side === own?.side && (side === 'out' || (period === own.period && mode === own.mode));
  const pins = own && !offered.some(isOwn) ? [...offered, own] : offered;
  const place = pins.findIndex(isOwn);
  const choose = (select: HTMLSelectElement): void => {
    const pin = pins[Number(select.value)];
    select.value = `${place}`;
    if (pin) tryPin(desk, item, pin);
    else desk.apply(unpinning(id));
  };
  return (
    <select
      aria-label={`Pin ${nameOf(item)}`}
      class={own && (desk.clash.some(({ pin }) => pin?.id === id) ? 'pinned clashing' : 'pinned')}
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

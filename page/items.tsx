// The table of items, a page at a time, so that it stays quick however many there are.
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Item } from '../src/generated/types.js';
import { copiesIn, type View } from './use-plan.js';
import { useReasons } from './use-reasons.js';
import { shown } from './words.js';

/** By id. */
export type Pins = ReadonlyMap<string, 'in' | 'out' | 'free'>;

const PAGE_LENGTH = 25;
const COLUMNS = ['Plan', 'Item', 'Size', 'Profit'] as const;
const ALPHABET = new Intl.Collator('en', { numeric: true });

const nameOf = ({ id, label }: Item): string => label || `${id}`;

export function Items({ pins, onPins, ...view }: View & { pins: Pins; onPins: (pins: Pins) => void }): JSX.Element {
  const { request, answer } = view.planned;
  const [search, setSearch] = useState('');
  const [order, setOrder] = useState<{ column?: (typeof COLUMNS)[number]; sign: number }>({ sign: 1 });
  const [wantedPage, setPage] = useState(0);
  const copies = useMemo(() => copiesIn(answer), [answer]);
  const demands = useMemo(
    () =>
      new Map([
        ...request.include!.map((id) => [`${id}`, 'in'] as const),
        ...request.exclude!.map((id) => [`${id}`, 'out'] as const),
      ]),
    [request],
  );
  const profitOf = ({ size = 1, profit }: Item): number => profit ?? (request.objective === 'size' ? size : 1);
  const sorted = useMemo(() => {
    const compare = {
      Plan: (a: Item, b: Item) => (copies.get(b.id) ?? 0) - (copies.get(a.id) ?? 0),
      Item: (a: Item, b: Item) => ALPHABET.compare(nameOf(a), nameOf(b)),
      Size: (a: Item, b: Item) => (a.size ?? 1) - (b.size ?? 1),
      Profit: (a: Item, b: Item) => profitOf(a) - profitOf(b),
    };
    return order.column ? request.items.toSorted((a, b) => order.sign * compare[order.column!](a, b)) : request.items;
  }, [request.items, copies, order]);
  const found = sorted.filter(({ id, label = '' }) =>
    `${id} ${label}`.toLowerCase().includes(search.trim().toLowerCase()),
  );
  const lastPage = Math.max(0, Math.ceil(found.length / PAGE_LENGTH) - 1);
  const page = Math.min(wantedPage, lastPage);
  const visible = found.slice(page * PAGE_LENGTH, (page + 1) * PAGE_LENGTH);
  const reasonFor = useReasons(
    view,
    visible.map(({ id }) => id).filter((id) => !demands.has(`${id}`)),
  );

  const row = (item: Item): JSX.Element => {
    const [count = 0, pin] = [copies.get(item.id), demands.get(`${item.id}`)];
    return (
      <tr key={item.id} class={count > 0 ? 'in' : 'out'}>
        <td class="fate">
          {answer.selected && (
            <span class="badge">{count > 1 ? `In × ${shown(count)}` : count > 0 ? 'In' : 'Out'}</span>
          )}
        </td>
        <th scope="row">
          {nameOf(item)} {item.label && <small>{item.id}</small>}
        </th>
        <td class="number" data-title="Size">
          {shown(item.size ?? 1)}
        </td>
        <td class="number" data-title="Profit">
          {shown(profitOf(item))}
        </td>
        <td class="pins">
          {(['in', 'out'] as const).map((side) => (
            <button
              aria-label={`Pin ${side}: ${nameOf(item)}`}
              aria-pressed={pin === side}
              onClick={() => onPins(new Map(pins).set(`${item.id}`, pin === side ? 'free' : side))}
            >
              Pin {side}
            </button>
          ))}
        </td>
        <td class="reason">
          {pin
            ? `It is pinned ${pin}. Press the pin again to free it.`
            : answer.selected && (reasonFor(item.id) ?? '…')}
        </td>
      </tr>
    );
  };

  return (
    <>
      <div class="line spread">
        <input
          type="search"
          aria-label="Search the items"
          placeholder="Search the items"
          value={search}
          onInput={(event) => (setSearch(event.currentTarget.value), setPage(0))}
        />
        {pins.size > 0 && <button onClick={() => onPins(new Map())}>Reset the pins</button>}
      </div>
      <table class="items">
        <thead>
          <tr>
            {COLUMNS.map((column) => (
              <th
                scope="col"
                class={column}
                aria-sort={order.column !== column ? undefined : order.sign > 0 ? 'ascending' : 'descending'}
              >
                <button
                  onClick={() => (setOrder({ column, sign: order.column === column ? -order.sign : 1 }), setPage(0))}
                >
                  {column}
                </button>
              </th>
            ))}
            <th scope="col" class="unsorted">
              Your say
            </th>
            <th scope="col" class="unsorted">
              If it were reversed
            </th>
          </tr>
        </thead>
        <tbody>{visible.map(row)}</tbody>
      </table>
      {found.length === 0 && <p class="remark">No item matches.</p>}
      {lastPage > 0 && (
        <nav class="line spread" aria-label="Pages">
          <button aria-disabled={page === 0} onClick={() => setPage(Math.max(0, page - 1))}>
            Previous
          </button>
          <span role="status">
            {shown(page * PAGE_LENGTH + 1)} to {shown(page * PAGE_LENGTH + visible.length)} of {shown(found.length)}
          </span>
          <button aria-disabled={page === lastPage} onClick={() => setPage(Math.min(lastPage, page + 1))}>
            Next
          </button>
        </nav>
      )}
    </>
  );
}

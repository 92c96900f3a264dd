// The plan as cards: a column for each period and one for the rest, in lanes by any column. Moving a card pins it.
import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Item } from '../../src/generated/types.js';
import { placementsIn } from '../../src/input/table/output/marks.js';
import { usageOf } from '../../src/support/usage.js';
import { groupedBy, groupHeadingsOf } from '../parts/columns.js';
import type { Desk } from '../parts/desk.js';
import { Choice, type Option } from '../parts/fields.js';
import { Gauges } from '../parts/gauges.js';
import { Inspector } from '../parts/inspector.js';
import { tryPin } from '../parts/pin-choice.js';
import { headlineOf, nameOf, shown, sizeOf } from '../parts/words.js';
import type { Planned } from '../service/use-outcome.js';
import { objectionsOf, unpinning, type Pin } from '../state/index.js';
import { Card, CardList } from './cards.js';

interface Column {
  readonly title: string;
  /** What a card gets that is moved here. */
  readonly pin: Omit<Pin, 'id'>;
}

export function Board({ desk, planned }: { desk: Desk; planned: Planned }): JSX.Element {
  const { read } = planned;
  const { items, periods } = read.request;
  const [wantedLanes, setLanes] = useState('');
  const [activeId, setActiveId] = useState<string>();
  const board = useRef<HTMLDivElement>(null);
  const movedId = useRef<string>(undefined);

  // Where a pin leaves no plan, the other cards stay where they were.
  const { answer } = planned.answer.selected ? planned : (desk.former ?? planned);
  const placements = useMemo(() => placementsIn(answer), [answer]);
  const pins = useMemo(() => {
    const objectionTo = objectionsOf(read.request);
    return new Map(desk.question.pins.filter((pin) => !objectionTo(pin)).map((pin) => [pin.id, pin]));
  }, [read, desk.question.pins]);
  const columns: Column[] = [
    ...(periods?.map(({ name }): Column => ({ title: `${name}`, pin: { side: 'in', period: `${name}` } })) ?? [
      { title: 'In the plan', pin: { side: 'in' } },
    ]),
    { title: 'Not planned', pin: { side: 'out' } },
  ];
  const columnOf = ({ id }: Item): number => {
    const [pin, placement] = [pins.get(`${id}`), placements.get(`${id}`)];
    const isIn = pin ? pin.side === 'in' : placement !== undefined;
    const place = isIn ? columns.findIndex((own) => own.pin.period === (pin?.period ?? placement?.period)) : -1;
    return place < 0 ? columns.length - 1 : place;
  };
  const laneHeadings = groupHeadingsOf(read);
  const laneHeading = laneHeadings.includes(wantedLanes) ? wantedLanes : '';
  const lanes = useMemo(() => {
    const rows = read.table.rows.filter(({ item }) => item !== undefined);
    const groups = laneHeading ? groupedBy(read.table, rows, laneHeading) : [{ word: '', rows }];
    return groups.map(({ word, rows }) => ({ word, items: rows.map(({ item }) => items[item!]) }));
  }, [read, laneHeading]);
  const usages = planned.answer.selected ? usageOf(planned.request, planned.answer) : [];
  const size = sizeOf(read);

  const move = (item: Item, column: number): void => {
    if (columns[column]) tryPin(desk, item, { id: `${item.id}`, ...columns[column].pin });
  };
  // A card that moves is made anew in another list, and takes the focus with it.
  useLayoutEffect(() => {
    if (movedId.current === undefined || document.activeElement !== document.body) return;
    [...board.current!.querySelectorAll<HTMLElement>('[data-id]')]
      .find(({ dataset }) => dataset.id === movedId.current)
      ?.focus();
  });
  const onKey = (event: KeyboardEvent, item: Item): void => {
    const { key, currentTarget } = event;
    const entry = (currentTarget as Element).parentElement!;
    if (event.altKey || event.metaKey || event.ctrlKey) return;
    if (key === 'ArrowLeft' || key === 'ArrowRight') move(item, columnOf(item) + (key === 'ArrowLeft' ? -1 : 1));
    else if (key === 'Delete' || key === 'Backspace') desk.apply(unpinning(`${item.id}`));
    else if (key === 'ArrowUp') entry.previousElementSibling?.querySelector<HTMLElement>('.item, button')?.focus();
    else if (key === 'ArrowDown') entry.nextElementSibling?.querySelector<HTMLElement>('.item, button')?.focus();
    else return;
    movedId.current = `${item.id}`;
    event.preventDefault();
  };
  const drawCard = (item: Item, isTabStop: boolean): JSX.Element => {
    const copies = placements.get(`${item.id}`)?.copies ?? 1;
    const facts = [
      item.size !== undefined && `${size.name} ${size.show(item.size)}`,
      item.profit !== undefined && headlineOf(read, item.profit),
      copies > 1 && `× ${shown(copies)}`,
    ];
    return (
      <Card
        key={item.id}
        item={item}
        isTabStop={isTabStop}
        onKey={(event) => onKey(event, item)}
        onActive={() => setActiveId(`${item.id}`)}
      >
        <span>{nameOf(item)}</span> {pins.has(`${item.id}`) && <span class="badge in">Pinned</span>}
        <small>{facts.filter(Boolean).join(' · ')}</small>
      </Card>
    );
  };
  const active = items.find(({ id }) => `${id}` === activeId);

  return (
    <>
      <div class="line controls">
        <Choice
          isBare
          title="Lanes"
          value={laneHeading}
          onValue={setLanes}
          options={[['', 'No lanes'], ...laneHeadings.map((heading): Option => [heading, `Lanes by ${heading}`])]}
        />
      </div>
      <Inspector
        desk={desk}
        item={active}
        hint="Drag a card, or move it with ← and →, to pin it there. Delete frees it. Click it to see why it is in or out."
      />
      <div
        class="board"
        ref={board}
        role="group"
        aria-label="The board"
        aria-busy={desk.isStale || !planned.answer.selected}
        style={{ gridTemplateColumns: `repeat(${columns.length}, minmax(10.5rem, 1fr))` }}
        onPointerDown={() => (movedId.current = undefined)}
        onFocusOut={({ relatedTarget }) => relatedTarget && (movedId.current = undefined)}
      >
        {columns.map(({ title, pin }, place) => (
          <div class="head">
            <h3>{title}</h3>
            {planned.answer.periods?.[place] && <small>{headlineOf(read, planned.answer.periods[place].profit)}</small>}
            {pin.side === 'in' && <Gauges read={read} usages={usages.filter(({ period }) => period === pin.period)} />}
          </div>
        ))}
        {lanes.map(({ word, items: own }) => {
          const lists = columns.map((): Item[] => []);
          for (const item of own) lists[columnOf(item)].push(item);
          return (
            <>
              {laneHeading && (
                <h4 class="lane">
                  <span>{word || `No ${laneHeading}`}</span>
                </h4>
              )}
              {lists.map((list, place) => (
                <CardList
                  title={[columns[place].title, word].filter(Boolean).join(', ')}
                  items={list.sort(
                    (first, second) => Number(pins.has(`${second.id}`)) - Number(pins.has(`${first.id}`)),
                  )}
                  drawCard={drawCard}
                  onDrop={(item) => move(item, place)}
                />
              ))}
            </>
          );
        })}
      </div>
    </>
  );
}

// The plan as cards: a column for each period and one for the rest, in lanes by any column. Moving a card pins it.
import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { flattenedIn } from '../../src/input/table/output/items.js';
import { placementsIn } from '../../src/input/table/output/marks.js';
import { shown } from '../../src/support/units.js';
import { usageOf, type Usage } from '../../src/support/usage.js';
import { folded, isSameText } from '../../src/support/words.js';
import { groupHeadingsOf, teamHeadingOf } from '../parts/columns.js';
import type { Desk } from '../parts/desk.js';
import { Choice, Entry, type Option } from '../parts/fields.js';
import { Inspector } from '../parts/inspector.js';
import { tryPin } from '../parts/pin-choice.js';
import type { Planned } from '../service/use-outcome.js';
import { objectionsOf, unpinning } from '../state/index.js';
import { linksOf } from '../words/causes.js';
import { namedIn } from '../words/limits.js';
import { nameOf, sizeOf, valueOf } from '../words/measures.js';
import { Card, CardList } from './cards.js';
import { Head } from './heads.js';
import { layoutOf, type Spot } from './layout.js';

const HINT =
  'Drag a card, or move it with ← and →, to pin it there. Shift with ↑ or ↓ gives it to another team, and Delete frees it. Click it to see why it is in or out.';

export function Board({ desk, planned }: { desk: Desk; planned: Planned }): JSX.Element {
  const { read } = planned;
  const [activeId, setActiveId] = useState<string>();
  const [search, setSearch] = useState('');
  const board = useRef<HTMLDivElement>(null);
  const movedId = useRef<string>(undefined);

  // Where a pin leaves no plan, the other cards stay where they were.
  const chosen = planned.answer.selected ? planned.answer : (desk.former?.answer ?? desk.plan.shown ?? planned.answer);
  const placements = useMemo(() => placementsIn(chosen), [chosen]);
  const pins = useMemo(() => {
    const objectionTo = objectionsOf(read.request);
    return new Map(desk.question.pins.filter((pin) => !objectionTo(pin)).map((pin) => [pin.id, pin]));
  }, [read, desk.question.pins]);
  const headings = groupHeadingsOf(read);
  const wanted = desk.plan.view?.lanes ?? teamHeadingOf(read) ?? '';
  const heading = headings.includes(wanted) ? wanted : '';
  const { columns, lanes, areModes, spots } = useMemo(
    () => layoutOf(read, heading, placements, pins),
    [read, heading, placements, pins],
  );
  const found = spots.filter(({ text }) => text.includes(folded(search.trim())));
  const active = spots.find(({ item }) => `${item.id}` === activeId)?.item;
  const needs = useMemo(() => new Set(active && linksOf(read.request, active).needs), [read, active]);

  const usages = planned.answer.selected ? usageOf(planned.request, planned.answer) : [];
  const wordOf = (usage: Usage): string | undefined =>
    namedIn(read, usage).groups.find(({ column }) => isSameText(column, heading))?.word;
  const usageLanes = usages
    .map(wordOf)
    .map((word) => lanes.findIndex((own) => word !== undefined && isSameText(own, word)));
  const usagesIn = (lane: number): Usage[] => usages.filter((_, place) => usageLanes[place] === lane);

  const move = ({ item, lane: former }: Spot, column: number, lane = former): void => {
    if (!columns[column]) return;
    const hasChoice = areModes && columns[column].pin.side === 'in' && (lane !== former || item.modes?.[1]);
    const mode = item.modes?.map(({ name }) => `${name}`).find((name) => isSameText(name, lanes[lane])) ?? lanes[lane];
    tryPin(desk, item, { id: `${item.id}`, ...columns[column].pin, ...(hasChoice && { mode }) });
  };
  const handOver = (spot: Spot, step: number): void => {
    const own = [...lanes.keys()].filter((lane) =>
      spot.item.modes?.some(({ name }) => isSameText(`${name}`, lanes[lane])),
    );
    const lane = own[own.indexOf(spot.lane) + step];
    if (areModes && lane !== undefined && spot.column < columns.length - 1) move(spot, spot.column, lane);
  };
  // A card that moves is made anew in another list, and takes the focus with it.
  useLayoutEffect(() => {
    if (movedId.current === undefined || document.activeElement !== document.body) return;
    [...board.current!.querySelectorAll<HTMLElement>('[data-id]')]
      .find(({ dataset }) => dataset.id === movedId.current)
      ?.focus();
  });
  const onKey = (event: KeyboardEvent, spot: Spot): void => {
    const { key, currentTarget, shiftKey } = event;
    const entry = (currentTarget as Element).parentElement!;
    const step = key === 'ArrowLeft' || key === 'ArrowUp' ? -1 : 1;
    if (event.altKey || event.metaKey || event.ctrlKey) return;
    if (key === 'ArrowLeft' || key === 'ArrowRight') move(spot, spot.column + step);
    else if (key === 'Delete' || key === 'Backspace') desk.apply(unpinning(`${spot.item.id}`));
    else if (key !== 'ArrowUp' && key !== 'ArrowDown') return;
    else if (shiftKey) handOver(spot, step);
    else
      (step < 0 ? entry.previousElementSibling : entry.nextElementSibling)
        ?.querySelector<HTMLElement>('.item, button')
        ?.focus();
    movedId.current = `${spot.item.id}`;
    event.preventDefault();
  };

  const [size, value] = [sizeOf(read), valueOf(read)];
  const drawCard = (spot: Spot, isTabStop: boolean): JSX.Element => {
    const { item, mode, column, span } = spot;
    const [id, own] = [`${item.id}`, flattenedIn(item, mode)];
    const copies = placements.get(id)?.copies ?? 1;
    const isClashing = desk.clash.some(({ pin }) => pin?.id === id);
    const facts = [
      item.label && id,
      `${size.show(own.size ?? 1)} / ${value.show(value.sign * (own.profit ?? (read.request.objective === 'size' ? (own.size ?? 1) : 1)))}`,
      copies > 1 && `× ${shown(copies)}`,
      item.modes?.[1] && (!areModes && placements.has(id) ? mode : item.modes.map(({ name }) => name).join(' or ')),
      span > 1 && `until ${columns[column + span - 1].title}`,
    ];
    const look = isClashing ? 'clashing' : id === activeId ? 'active' : needs.has(id) ? 'needed' : '';
    return (
      <Card
        key={id}
        {...{ spot, look, isTabStop }}
        onKey={(event) => onKey(event, spot)}
        onActive={() => setActiveId(id)}
      >
        <span>{nameOf(item)}</span> {pins.has(id) && <span class="badge in">{isClashing ? 'Clashes' : 'Pinned'}</span>}
        {needs.has(id) && <span class="badge feasible">Needed</span>}
        <small>{facts.filter(Boolean).join(' · ')}</small>
      </Card>
    );
  };
  const drawLane = (word: string, lane: number): JSX.Element | false => {
    const own = found
      .filter((spot) => spot.lane === lane)
      .sort((a, b) => Number(pins.has(`${b.item.id}`)) - Number(pins.has(`${a.item.id}`)));
    const long = own.filter(({ span }) => span > 1).sort((a, b) => a.column - b.column);
    const titled = (title: string): string => (word ? `${title}, ${word}` : title);
    return (
      <div class="lane" key={word}>
        {heading && <Head {...{ planned, columns }} usages={usagesIn(lane)} lane={word || `No ${heading}`} />}
        {long.length > 0 && (
          <ul class="long" aria-label={titled('Several periods')}>
            {long.map((spot, place) => drawCard(spot, place === 0))}
          </ul>
        )}
        {columns.map(({ title }, column) => (
          <CardList
            key={column}
            title={titled(title)}
            spots={own.filter((spot) => spot.column === column && spot.span === 1)}
            drawCard={drawCard}
            onDrop={(spot) => move(spot, column, lane)}
          />
        ))}
      </div>
    );
  };

  return (
    <>
      <div class="line controls">
        <Entry
          isBare
          title="Search the board"
          value={search}
          onValue={setSearch}
          hints={{ type: 'search', placeholder: 'Search the board' }}
        />
        <Choice
          isBare
          title="Lanes"
          value={heading}
          onValue={(lanes) => desk.remember({ lanes })}
          options={[['', 'No lanes'], ...headings.map((own): Option => [own, `Lanes by ${own}`])]}
        />
        <small role="status">
          {search.trim()
            ? `${shown(found.length)} of ${shown(spots.length)} cards match.`
            : `Numbers are ${size.name} / ${value.name}.`}
        </small>
      </div>
      <Inspector desk={desk} item={active} hint={HINT} />
      <div
        class={['board', heading && 'in-lanes', planned.request.periods && 'over-periods'].filter(Boolean).join(' ')}
        ref={board}
        role="group"
        aria-label="The board"
        aria-busy={desk.isStale || !planned.answer.selected}
        style={{ gridTemplateColumns: `repeat(${columns.length}, minmax(7.4rem, 1fr))` }}
        onPointerDown={() => (movedId.current = undefined)}
        onFocusOut={({ relatedTarget }) => relatedTarget && (movedId.current = undefined)}
      >
        <Head {...{ planned, columns }} usages={usagesIn(-1)} />
        {lanes.map(drawLane)}
      </div>
    </>
  );
}

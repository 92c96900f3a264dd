// The cards of one column and lane, which can be dragged to another.
import { draggable, dropTargetForElements } from '@atlaskit/pragmatic-drag-and-drop/adapter/element-adapter';
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { shown } from '../../src/support/units.js';
import type { Spot } from './layout.js';

const CARDS_AT_ONCE = 100;

interface ListProperties {
  readonly title: string;
  readonly spots: Spot[];
  readonly drawCard: (spot: Spot, isTabStop: boolean) => JSX.Element;
  readonly onDrop: (spot: Spot) => void;
}

export function CardList({ title, spots, drawCard, onDrop }: ListProperties): JSX.Element {
  const list = useRef<HTMLUListElement>(null);
  const drop = useRef(onDrop);
  drop.current = onDrop;
  const [isOver, setIsOver] = useState(false);
  const [count, setCount] = useState(CARDS_AT_ONCE);
  useEffect(
    () =>
      dropTargetForElements({
        element: list.current!,
        canDrop: ({ source }) => !list.current!.contains(source.element),
        onDragEnter: () => setIsOver(true),
        onDragLeave: () => setIsOver(false),
        onDrop: ({ source }) => (setIsOver(false), drop.current(source.data.spot as Spot)),
      }),
    [],
  );
  return (
    <ul ref={list} aria-label={title} class={isOver ? 'over' : undefined}>
      {spots.slice(0, count).map((spot, place) => drawCard(spot, place === 0))}
      {spots.length > count && (
        <li>
          <button onClick={() => setCount(2 * count)}>Show more of {shown(spots.length)}</button>
        </li>
      )}
    </ul>
  );
}

interface CardProperties {
  readonly spot: Spot;
  /** The classes that set it apart. */
  readonly look: string;
  readonly isTabStop: boolean;
  readonly onKey: (event: KeyboardEvent) => void;
  readonly onActive: () => void;
  readonly children: ComponentChildren;
}

/** It is no button element, since Firefox does not let one be dragged. */
export function Card({ spot, look, isTabStop, onKey, onActive, children }: CardProperties): JSX.Element {
  const entry = useRef<HTMLLIElement>(null);
  const latest = useRef(spot);
  latest.current = spot;
  useEffect(() => draggable({ element: entry.current!, getInitialData: () => ({ spot: latest.current }) }), []);
  return (
    <li ref={entry} style={spot.span > 1 ? { gridColumn: `${spot.column + 1} / span ${spot.span}` } : undefined}>
      <div
        role="button"
        class={`item ${look}`}
        data-id={spot.item.id}
        tabIndex={isTabStop ? 0 : -1}
        onKeyDown={onKey}
        onKeyUp={onActive}
        onClick={onActive}
      >
        {children}
      </div>
    </li>
  );
}

// The cards of one column and lane, which can be dragged to another.
import { draggable, dropTargetForElements } from '@atlaskit/pragmatic-drag-and-drop/adapter/element-adapter';
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Item } from '../../src/generated/types.js';
import { shown } from '../parts/words.js';

const CARDS_AT_ONCE = 100;

interface ListProperties {
  readonly title: string;
  readonly items: Item[];
  readonly drawCard: (item: Item, isTabStop: boolean) => JSX.Element;
  readonly onDrop: (item: Item) => void;
}

export function CardList({ title, items, drawCard, onDrop }: ListProperties): JSX.Element {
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
        onDrop: ({ source }) => (setIsOver(false), drop.current(source.data.item as Item)),
      }),
    [],
  );
  return (
    <ul ref={list} aria-label={title} class={isOver ? 'over' : undefined}>
      {items.slice(0, count).map((item, place) => drawCard(item, place === 0))}
      {items.length > count && (
        <li>
          <button onClick={() => setCount(2 * count)}>Show more of {shown(items.length)}</button>
        </li>
      )}
    </ul>
  );
}

interface CardProperties {
  readonly item: Item;
  readonly isTabStop: boolean;
  readonly onKey: (event: KeyboardEvent) => void;
  readonly onActive: () => void;
  readonly children: ComponentChildren;
}

/** It is no button element, since Firefox does not let one be dragged. */
export function Card({ item, isTabStop, onKey, onActive, children }: CardProperties): JSX.Element {
  const entry = useRef<HTMLLIElement>(null);
  useEffect(() => draggable({ element: entry.current!, getInitialData: () => ({ item }) }), [item]);
  return (
    <li ref={entry}>
      <div
        role="button"
        class="item"
        data-id={item.id}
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

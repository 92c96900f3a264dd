// What one plan has that another has not.
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Placement } from '../../src/input/table/output/marks.js';
import { shown } from '../../src/support/units.js';
import type { Desk } from '../parts/desk.js';
import { Fold } from '../parts/fields.js';
import { gainOf } from '../service/found.js';
import type { Planned } from '../service/use-outcome.js';
import {
  committing,
  differencesOf,
  followerOf,
  selectionOf,
  startingFrom,
  type Chosen,
  type Difference,
  type Read,
} from '../state/index.js';
import { goalMeasuresOf, namesIn } from '../words/measures.js';

const SHOWN_AT_ONCE = 4;
/** Marks the id of a row that is gone, since another row may have that number now. */
const GONE = '\0';

type Lists = [title: string, texts: string[]][];

/** It stays in view, wherever the change was made. */
export function LastChange({
  desk: { former, planned, isStale },
  undo,
}: {
  desk: Desk;
  undo: () => void;
}): JSX.Element {
  const [closed, setClosed] = useState<Planned>();
  const isShown = former && former !== closed && planned && planned.answer.status !== 'unknown';
  return (
    <div class="last-change" aria-live="polite">
      {isShown && (
        <section class="changes" aria-label="What the last change did" aria-busy={isStale}>
          <span class="buttons">
            {' '}
            <button onClick={undo}>Undo this</button>
            <button aria-label="Hide what the last change did" onClick={() => setClosed(former)}>
              ×
            </button>
          </span>{' '}
          <div>
            {planned.answer.selected ? (
              <Changes from={former} to={planned} />
            ) : (
              <p>
                <strong>With that, no plan is possible.</strong>
              </p>
            )}
          </div>
        </section>
      )}
    </div>
  );
}

export function SinceCommitted({
  desk: { plan, isStale, apply },
  planned,
}: {
  desk: Desk;
  planned: Planned;
}): JSX.Element | null {
  const { read, answer } = planned;
  const { committed } = plan;
  const lists = useMemo(() => committed && listsOf(committed, answer, read, namesIn(read)), [committed, answer]);
  if (!lists) return null;
  return (
    <section class="changes committed" aria-label="Since you committed">
      <h3>Since you committed</h3>
      <fieldset class="line" disabled={isStale}>
        {lists.length > 0 && <button onClick={() => apply(committing(answer))}>Commit again</button>}
        {lists.length > 0 && <button onClick={() => apply(startingFrom({ ...committed! }))}>Go back to it</button>}
        <button aria-label="End the commitment" onClick={() => apply(committing(undefined))}>
          End it
        </button>
      </fieldset>
      {lists.length === 0 ? <p>Nothing has changed.</p> : <Listed lists={lists} />}
    </section>
  );
}

export function Changes({ from, to }: { from: Planned; to: Planned }): JSX.Element {
  const lists = useMemo(() => {
    const [follow, formerName, laterName] = [
      followerOf(from.read, to.read),
      namesIn(from.read),
      namesIn(from.read, to.read),
    ];
    const name = (id: string): string => (id.startsWith(GONE) ? formerName(id.slice(GONE.length)) : laterName(id));
    return listsOf(
      selectionOf(from.answer, (id) => follow(id) ?? GONE + id),
      to.answer,
      to.read,
      name,
    );
  }, [from.answer, to.answer]);
  const isProven = [from, to].every(({ answer }) => answer.status === 'optimal');
  return (
    <>
      <p>
        <strong>{describeTotals(from, to)}</strong>
        {lists.length === 0
          ? ' The plan is the same.'
          : !isProven && <small> The plans are not both proven best.</small>}
      </p>
      <Listed lists={lists} />
    </>
  );
}

function listsOf(from: Chosen, to: Chosen, read: Read, name: (id: string) => string): Lists {
  const present = new Set(read.request!.items.map(({ id }) => `${id}`));
  const where = ({ copies, period, mode }: Placement, other?: Placement): string =>
    [period, mode !== other?.mode && mode, copies !== (other?.copies ?? 1) && `× ${shown(copies)}`]
      .filter(Boolean)
      .join(', ');
  const describe = ({ id, from, to }: Difference): string => {
    const places = from && to ? `${where(from, to)} → ${where(to, from)}` : where((from ?? to)!);
    return places ? `${name(id)} (${places})` : name(id);
  };
  const differences = differencesOf(from, to);
  return Object.entries({
    'Came in': differences.filter(({ from }) => !from).map(describe),
    'Went out': differences.filter(({ id, to }) => !to && present.has(id)).map(describe),
    Moved: differences.filter(({ from, to }) => from && to).map(describe),
    'Done or gone': differences.filter(({ id }) => !present.has(id)).map(describe),
  }).filter(([, texts]) => texts.length > 0);
}

function Listed({ lists }: { lists: Lists }): JSX.Element {
  return (
    <>
      {lists.map(([title, texts]) =>
        texts.length > SHOWN_AT_ONCE ? (
          <Fold key={title} title={`${title}: ${shown(texts.length)} items`}>
            <p>{texts.join(', ')}</p>
          </Fold>
        ) : (
          <p key={title}>{`${title}: ${texts.join(', ')}`}</p>
        ),
      )}
    </>
  );
}

/** The main goal, and any before it that has changed. */
function describeTotals(from: Planned, to: Planned): string {
  const earlier = goalMeasuresOf(from.read);
  const sentences = goalMeasuresOf(to.read)
    .slice(0, to.main + 1)
    .map(({ name, show, sign }, own) => {
      const place = earlier.findIndex((measure) => measure.name === name && measure.sign === sign);
      if (place < 0) return own === to.main ? `The plan is now measured in ${name}.` : '';
      const [before, after, gain] = [sign * from.totals[place], sign * to.totals[own], gainOf(from, to, place, own)];
      if (gain === 0) return own === to.main ? `${name} stays at ${show(after)}.` : '';
      return `${name} ${after > before ? 'rose' : 'fell'} by ${show(Math.abs(gain))}, from ${show(before)} to ${show(after)}.`;
    });
  return sentences.join(' ').trim();
}

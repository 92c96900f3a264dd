import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Id, SolveRequest, SourceTable } from '../src/generated/types.js';
import { Alternatives } from './alternatives.js';
import type { Api } from './api.js';
import { Curve } from './curve.js';
import { Exports } from './exports.js';
import { Graph } from './graph.js';
import { Items, type Pins } from './items.js';
import { Trouble } from './messages.js';
import { Summary } from './summary.js';
import { usePlan } from './use-plan.js';

const VIEWS = ['Items', 'Curve', 'Graph', 'Next best plans'] as const;

interface Properties {
  readonly api: Api;
  readonly given: SolveRequest;
  readonly table: SourceTable | undefined;
  readonly name: string;
  readonly pins: Pins;
  readonly onPins: (pins: Pins) => void;
  readonly onCapacity: (capacity: number) => void;
}

/** A pin replaces what the request says of its item. */
function withPins(request: SolveRequest, pins: Pins): SolveRequest {
  const listOf = (ids: Id[] = [], pin: string): Id[] => [
    ...ids.filter((id) => !pins.has(`${id}`)),
    ...request.items.filter(({ id }) => pins.get(`${id}`) === pin).map(({ id }) => id),
  ];
  return { ...request, include: listOf(request.include, 'in'), exclude: listOf(request.exclude, 'out') };
}

export function Plan({ api, given, table, name, pins, onPins, onCapacity }: Properties): JSX.Element {
  const [view, setView] = useState<(typeof VIEWS)[number]>('Items');
  const request = useMemo(() => withPins(given, pins), [given, pins]);
  const { value: planned, problem, isLoading, stop } = usePlan(api, request);
  if (problem) return <Trouble problem={problem} />;
  if (!planned)
    return (
      <p class="card" role="status">
        Planning…
      </p>
    );
  const isCurrent = planned.request === request;
  const shared = { api, planned, isSettled: !isLoading };

  return (
    <section class="card" aria-label="The plan" aria-busy={!isCurrent}>
      <div class="line spread top">
        <Summary planned={planned} onStop={stop} />
        {planned.answer.selected && (
          <Exports planned={planned} table={planned.request.items === given.items ? table : undefined} name={name} />
        )}
      </div>
      <div class="views" role="radiogroup" aria-label="View">
        {VIEWS.map((title) => (
          <label>
            <input class="unseen" type="radio" name="view" checked={view === title} onChange={() => setView(title)} />
            {title}
          </label>
        ))}
      </div>
      <div hidden={view !== 'Items'}>
        <Items {...shared} pins={pins} onPins={onPins} />
      </div>
      {view === 'Curve' && <Curve {...shared} onCapacity={onCapacity} />}
      {view === 'Graph' && <Graph {...shared} />}
      {view === 'Next best plans' && <Alternatives {...shared} />}
    </section>
  );
}

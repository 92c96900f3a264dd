// One source: how it is read, the capacity, and the plan that follows from both.
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { ReadAnswer } from '../src/generated/types.js';
import { counted } from '../src/support/words.js';
import type { Api, Parameters } from './api.js';
import { onSubmit, useFocus } from './forms.js';
import type { Pins } from './items.js';
import { Trouble, Warning } from './messages.js';
import { Plan } from './plan.js';
import { Reading } from './reading.js';
import type { Settings } from './settings.js';
import type { Source } from './source.js';
import { useLoad } from './use-load.js';

export function Workspace({ api, source, onClose }: { api: Api; source: Source; onClose: () => void }): JSX.Element {
  const [parameters, setParameters] = useState(source.parameters);
  const [pins, setPins] = useState<Pins>(new Map());
  const change = (changes: Parameters): void => setParameters((former) => ({ ...former, ...changes }));
  const read = useLoad(
    (signal) => api.post<ReadAnswer>('read', source.body, signal, parameters),
    [api, source, parameters],
  );
  const { request, table, reading, warnings = [], problem = read.problem } = read.value ?? {};
  const headings = useMemo(() => [...new Set(table?.headings.filter(Boolean))], [table]);
  const settings: Settings = { parameters, change, headings, sheets: table?.sheets ?? [] };
  const hasBudgets = Object.keys(request?.budgets ?? {}).length > 0;
  const capacity = parameters.capacity?.[0] ?? `${request?.capacity ?? ''}`;
  const counts =
    request && [counted(request.items.length, 'item'), counted(request.graph?.edges?.length ?? 0, 'link')].join(', ');

  return (
    <>
      <section class="card">
        <div class="line spread">
          <h2>
            {source.name} <small role="status">{read.isLoading && !read.value ? 'reading…' : counts}</small>
          </h2>
          <button onClick={onClose}>Start again</button>
        </div>
        {table && <Reading table={table} reading={reading} faults={problem?.errors ?? []} settings={settings} />}
        {problem && <Trouble problem={problem} settings={settings} />}
        {warnings.map((message) => (
          <Warning message={message} settings={settings} />
        ))}
      </section>
      <form
        class="card line capacity"
        onSubmit={onSubmit((field) => change({ capacity: [field('capacity').trim()].filter(Boolean) }))}
      >
        <CapacityField text={capacity} hint={hintFor(reading)} isRequired={!hasBudgets} />
        <button class="primary">Plan</button>
      </form>
      {request && (request.capacity !== undefined || hasBudgets) && (
        <Plan
          api={api}
          given={request}
          table={table}
          name={source.name}
          pins={pins}
          onPins={setPins}
          onCapacity={(number) => change({ capacity: [`${number}`] })}
        />
      )}
    </>
  );
}

function hintFor(reading: ReadAnswer['reading']): string {
  if (!reading) return 'the most that the sizes may add up to';
  return reading.columns.size ? `the most that “${reading.columns.size}” may add up to` : 'the most items to choose';
}

function CapacityField({ text, hint, isRequired }: { text: string; hint: string; isRequired: boolean }): JSX.Element {
  const [typed, setTyped] = useState({ over: text, text });
  return (
    <label>
      Capacity <small>{isRequired ? hint : `${hint}; optional beside the budgets`}</small>
      <input
        name="capacity"
        required={isRequired}
        autocomplete="off"
        ref={useFocus()}
        value={typed.over === text ? typed.text : text}
        onInput={(event) => setTyped({ over: text, text: event.currentTarget.value })}
      />
    </label>
  );
}

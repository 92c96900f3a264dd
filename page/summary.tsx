import type { JSX } from 'preact';
import { describeRange, shareOf, tightest } from '../src/support/ranges.js';
import type { Planned } from './use-plan.js';
import { shown } from './words.js';

export function Summary({
  planned: { request, answer, progress },
  onStop,
}: {
  planned: Planned;
  onStop: () => void;
}): JSX.Element {
  const { status, profit, bound, size, used, selected, reason } = answer;
  const limits = Object.entries(request.budgets ?? {}).map(([name, range]) => ({ name, range, total: used?.[name] }));
  if (request.capacity !== undefined)
    limits.unshift({ name: 'Capacity', range: { atMost: request.capacity }, total: size });
  const gauges = tightest(limits, ({ range, total = 0 }) => shareOf(total, range));
  const headline = selected
    ? `Profit ${shown(profit!)}`
    : status === 'infeasible'
      ? 'No plan is possible'
      : 'No plan has been found yet';
  return (
    <div class="summary">
      <div role="status">
        <h2>
          {headline}{' '}
          {selected && <span class={`badge ${status}`}>{status === 'optimal' ? 'Proven best' : 'Not proven'}</span>}
        </h2>
        <p>
          {selected ? `${shown(selected.length)} of ${shown(request.items.length)} items are in.` : reason}
          {status === 'feasible' && !progress && ` No plan can have more than ${shown(bound!)}.`}
        </p>
      </div>
      {progress && (
        <div class="line searching">
          <progress aria-label="Searching" />
          <span>
            Searching. {progress.profit !== undefined && `The best so far is ${shown(progress.profit)}. `}No plan can
            have more than {shown(progress.bound!)}.
          </span>
          <button onClick={onStop}>Stop and keep the best</button>
        </div>
      )}
      {selected &&
        gauges.map(({ name, range, total = 0 }) => (
          <label class="gauge">
            <span>{name}</span>
            <meter value={shareOf(total, range)} />
            <span>
              {shown(total)} of {describeRange(range, shown)}
            </span>
          </label>
        ))}
      {selected && gauges.length < limits.length && <small>Of {shown(limits.length)} limits, these bind most.</small>}
    </div>
  );
}

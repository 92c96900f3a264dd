// Where no plan is possible: the demands that clash, and for each a click that would mend it.
import type { JSX } from 'preact';
import type { SolveAnswer } from '../../src/generated/types.js';
import type { Desk } from '../parts/desk.js';
import { withOptions } from '../service/search.js';
import { useLoad } from '../service/use-load.js';
import type { Planned } from '../service/use-outcome.js';
import { easing, unpinning } from '../state/index.js';
import { describeEasing } from '../words/limits.js';

const TIME_LIMIT_MS = 4000;
const MOST_SHOWN = 12;

/** Has more time to find the clash than the search for a plan had, and finds the shortfalls too. */
export function useExplanation(api: Desk['api'], planned: Planned | undefined): SolveAnswer | undefined {
  const request = planned?.answer.status === 'infeasible' ? planned.request : undefined;
  const { value, isLoading } = useLoad(
    async (signal) =>
      request &&
      api
        .post<SolveAnswer>('explain', { ...withOptions(request, { timeLimitMs: TIME_LIMIT_MS }), about: [] }, signal)
        .catch(() => undefined),
    [api, request],
  );
  return request && (!isLoading && value?.status === 'infeasible' ? value : planned!.answer);
}

export function Clash({ desk, explanation }: { desk: Desk; explanation: SolveAnswer }): JSX.Element {
  const { clash, planned, isStale, apply } = desk;
  const { shortfalls = [], clashIsMinimal } = explanation;
  const hasNeeds = planned!.request.graph?.edges?.length && explanation.clash?.some(({ item }) => item !== undefined);
  return (
    <fieldset class="clash" aria-label="What clashes" disabled={isStale}>
      <p>
        {clash.length === 0
          ? 'Too many demands take part to name them.'
          : `No plan meets ${clash.length > 1 ? 'all of these' : 'this'}${hasNeeds ? ', with the links between the items' : ''}.`}
        {!clashIsMinimal && ' The search for the cause was cut short, so some may play no part.'}
      </p>
      <ul>
        {clash.slice(0, MOST_SHOWN).map(({ text, pin }) => (
          <li>
            {text}.{' '}
            {pin && (
              <button aria-label={`Remove this pin: ${text}`} onClick={() => apply(unpinning(pin.id))}>
                Remove this pin
              </button>
            )}
          </li>
        ))}
        {clash.length > MOST_SHOWN && <li>And {clash.length - MOST_SHOWN} more.</li>}
      </ul>
      {shortfalls.length > 0 && <p>Each of these alone makes a plan possible:</p>}
      <div class="line">
        {shortfalls.slice(0, MOST_SHOWN).map(({ budget, period, by }) => {
          const own = {
            by,
            ...(budget !== undefined && { budget }),
            ...(period !== undefined && { period: `${period}` }),
          };
          return <button onClick={() => apply(easing(own))}>Allow {describeEasing(planned!.read, own)}</button>;
        })}
      </div>
    </fieldset>
  );
}

import type { JSX } from 'preact';
import type { Alternative, SolveAnswer } from '../../src/generated/types.js';
import type { Desk } from '../parts/desk.js';
import { improving, withOptions } from '../service/search.js';
import { useLoad } from '../service/use-load.js';
import type { Planned } from '../service/use-outcome.js';
import { differencesOf, pinning, showing, together, type Chosen, type Pin } from '../state/index.js';
import { describeOther } from '../words/changes.js';
import { headlineOf } from '../words/measures.js';
import { Refused } from '../workspace/messages.js';

const OPTIONS = { alternatives: 5, timeLimitMs: 6000 };

/** The pins that take in what `wanted` has and `plan` lacks, and the other way round. */
function pinsTowards(plan: Chosen, wanted: Chosen): Pin[] {
  return differencesOf(plan, wanted)
    .filter(({ from, to }) => !from || !to)
    .map(({ id, to }) => ({ id, side: to ? 'in' : 'out' }));
}

export function Alternatives({ desk, planned }: { desk: Desk; planned: Planned }): JSX.Element {
  const { api, apply, isStale } = desk;
  const { request, answer: plan } = planned;
  const { value, problem, isLoading, retry } = useLoad(
    async (signal) =>
      request.goals
        ? undefined
        : api.post<SolveAnswer>('solve', withOptions(improving(planned, plan), OPTIONS), signal),
    [api, request, plan.selected],
  );
  if (problem) return <Refused problem={problem} retry={retry} />;
  if (!plan.selected) return <p>There is no plan to compare with.</p>;
  if (request.goals) return <p>The next best plans are ranked by value alone, so there are none beside other goals.</p>;
  if (!value || isLoading || isStale) return <p role="status">Looking for the next best plans…</p>;

  const others = [...(value.selected ? [value as Alternative] : []), ...(value.alternatives ?? [])]
    .filter((other) => pinsTowards(plan, other).length > 0)
    .slice(0, OPTIONS.alternatives);
  return (
    <>
      <ol class="alternatives" start={2}>
        {others.map((other, place) => (
          <li>
            <div class="line spread">
              <p>
                <strong>{headlineOf(planned, [other.profit])}.</strong> This plan{' '}
                {describeOther(planned, { totals: [other.profit], answer: value }, other)}.
              </p>
              <button
                aria-label={`Adopt plan ${place + 2}`}
                onClick={() => apply(together(pinning(...pinsTowards(plan, other)), showing(other)))}
              >
                Adopt
              </button>
            </div>
          </li>
        ))}
      </ol>
      <p class="remark">
        {others.length > 0 && 'Adopting a plan shows it, and pins the items that it takes in or leaves out. '}
        {value.alternativesStoppedBy !== 'proof'
          ? 'The search ended early, so better ones may be missing.'
          : others.length < OPTIONS.alternatives && 'There are no further plans.'}
      </p>
    </>
  );
}

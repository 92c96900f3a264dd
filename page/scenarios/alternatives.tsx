import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Alternative, SolveAnswer } from '../../src/generated/types.js';
import type { Desk } from '../parts/desk.js';
import { comparisonWith, headlineOf } from '../parts/words.js';
import type { Api } from '../service/api.js';
import { withOptions } from '../service/search.js';
import { useLoad } from '../service/use-load.js';
import type { Planned } from '../service/use-outcome.js';
import { pinning, pinsTowards, requestOf, type Pin } from '../state/index.js';
import { Refused } from '../workspace/messages.js';

const OPTIONS = { alternatives: 5, timeLimitMs: 6000 };
const CHECK_MS = 2000;

type Other = Pick<Alternative, 'selected' | 'profit'>;

/**
 * Pins that make `wanted` the best plan. Pinning where it differs from the plan may leave another one as good, so that
 * one's differences are pinned too, and so on. Where that does not end soon, every item is pinned.
 */
async function pinsFor(api: Api, { read, question, answer }: Planned, wanted: Other): Promise<Pin[]> {
  const pins = pinsTowards(answer, wanted);
  for (let round = 0; round <= OPTIONS.alternatives; round++) {
    const request = requestOf(read.request, { ...question, pins: [...question.pins, ...pins] });
    const best = await api.post<SolveAnswer>('solve', withOptions(request, { timeLimitMs: CHECK_MS }));
    if (best.status !== 'optimal') break;
    const more = pinsTowards(best, wanted);
    if (more.length === 0) return pins;
    pins.push(...more);
  }
  const [isIn, isPinned] = [new Set(wanted.selected), new Set(question.pins.map(({ id }) => id))];
  return read.request.items.flatMap(({ id }): Pin[] =>
    isPinned.has(`${id}`) ? [] : [{ id: `${id}`, side: isIn.has(id) ? 'in' : 'out' }],
  );
}

export function Alternatives({ desk, planned }: { desk: Desk; planned: Planned }): JSX.Element {
  const { api, apply, notify, isStale } = desk;
  const { request, answer: plan, read, question } = planned;
  const [isAdopting, setIsAdopting] = useState(false);
  const { value, problem, isLoading, retry } = useLoad(
    (signal) => api.post<SolveAnswer>('solve', withOptions(request, OPTIONS), signal),
    [api, request],
  );
  if (problem) return <Refused problem={problem} retry={retry} />;
  if (!plan.selected) return <p>There is no plan to compare with.</p>;
  if (!value || isLoading || isStale) return <p role="status">Looking for the next best plans…</p>;

  const others = [...(value.selected ? [value as Other] : []), ...(value.alternatives ?? [])]
    .filter((other) => pinsTowards(plan, other).length > 0)
    .slice(0, OPTIONS.alternatives);
  const compare = comparisonWith(planned);
  const adopt = (other: Other): void => {
    setIsAdopting(true);
    void pinsFor(api, planned, other)
      .then((pins) =>
        apply((now) => (now.question === question && now.source === read.source ? pinning(...pins)(now) : now)),
      )
      .catch(({ message }: Error) => notify(message))
      .finally(() => setIsAdopting(false));
  };
  return (
    <>
      <ol class="alternatives" start={2}>
        {others.map((other, place) => (
          <li>
            <div class="line spread">
              <p>
                <strong>{headlineOf(read, other.profit)}.</strong> This plan {compare(other)}.
              </p>
              <button aria-label={`Adopt plan ${place + 2}`} disabled={isAdopting} onClick={() => adopt(other)}>
                Adopt
              </button>
            </div>
          </li>
        ))}
      </ol>
      <p class="remark">
        {others.length > 0 && 'Adopting a plan pins the items that set it apart. '}
        {value.alternativesStoppedBy !== 'proof'
          ? 'The search ended early, so better ones may be missing.'
          : others.length < OPTIONS.alternatives && 'There are no further plans.'}
      </p>
    </>
  );
}

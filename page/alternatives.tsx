import type { JSX } from 'preact';
import type { SolveAnswer } from '../src/generated/types.js';
import { without } from '../src/support/changes.js';
import { Trouble } from './messages.js';
import { useLoad } from './use-load.js';
import { withOptions, type View } from './use-plan.js';
import { comparisonWith, shown } from './words.js';

const OPTIONS = { alternatives: 5, timeLimitMs: 6000 };

export function Alternatives({ api, planned: { request, answer: plan } }: View): JSX.Element {
  const { value, problem, isLoading } = useLoad(
    (signal) => api.post<SolveAnswer>('solve', withOptions(request, OPTIONS), signal),
    [api, request],
  );
  if (problem) return <Trouble problem={problem} />;
  if (!plan.selected) return <p>There is no plan to compare with.</p>;
  if (!value || isLoading) return <p role="status">Looking for the next best plans…</p>;
  const isAnother = ({ selected }: Pick<SolveAnswer, 'selected'>): boolean =>
    !!selected && without(selected, plan.selected!).length + without(plan.selected!, selected).length > 0;
  const others = [value, ...value.alternatives!].filter(isAnother).slice(0, OPTIONS.alternatives);
  const compare = comparisonWith(plan, request.items);
  return (
    <>
      <ol class="alternatives" start={2}>
        {others.map((other) => (
          <li>
            <strong>Profit {shown(other.profit!)}.</strong> This plan {compare(other)}.
          </li>
        ))}
      </ol>
      {value.alternativesStoppedBy !== 'proof' ? (
        <p class="remark">The search ended early, so better ones may be missing.</p>
      ) : (
        others.length < OPTIONS.alternatives && <p class="remark">There are no further plans.</p>
      )}
    </>
  );
}

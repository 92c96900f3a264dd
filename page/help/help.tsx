// The limits, ranked by what a little more of each would buy. The same search is also made with no limit eased, so that what it
// would have found anyway is not put down to any of them.
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { MarginAnswer, SolveAnswer } from '../../src/generated/types.js';
import { tidy } from '../../src/support/decimal.js';
import { usageOf } from '../../src/support/usage.js';
import { counted } from '../../src/support/words.js';
import type { Desk } from '../parts/desk.js';
import { Choice, type Option } from '../parts/fields.js';
import { shareIn } from '../parts/gauges.js';
import { gainOf, goalsIn } from '../service/found.js';
import { improving, withOptions } from '../service/search.js';
import { useLoad } from '../service/use-load.js';
import type { Planned } from '../service/use-outcome.js';
import { differencesOf, easing, selectionAfter, showing, together, type Easing } from '../state/index.js';
import { describeEasing, namedIn } from '../words/limits.js';
import { goalMeasuresOf, headlineOf } from '../words/measures.js';
import { Refused } from '../workspace/messages.js';

const [MOST_LIMITS, MS_PER_LIMIT, LEAST_MS] = [16, 600, 3000];
const STEP = 0.1;

/** About a tenth of each limit, as a round number. Those that bind most come first. */
function easingsOf({ read, request, answer }: Planned, period: string): Easing[] {
  const usages = usageOf(request, answer).filter((own) => own.kind !== 'rule' && (!period || own.period === period));
  const easings = new Map<string | undefined, Easing>();
  for (const usage of usages.sort((first, second) => shareIn(second) - shareIn(first))) {
    const budget = usage.kind === 'capacity' ? undefined : usage.name;
    // A share's limit is 0, so its step is a part of the plan's size.
    const scale = namedIn(read, usage).limit?.scale;
    const limit = scale ? (scale * answer.size!) / 4 : Math.abs(usage.range.atMost ?? usage.range.atLeast!);
    const rough = Number((STEP * limit).toPrecision(1));
    const by = tidy(Number.isInteger(limit) ? Math.max(1, Math.round(rough)) : rough);
    if (!easings.has(budget) && by > 0)
      easings.set(budget, { ...(budget !== undefined && { budget }), ...(period && { period }), by });
  }
  return [...easings.values()].slice(0, MOST_LIMITS);
}

export function Help({ desk, planned }: { desk: Desk; planned: Planned }): JSX.Element {
  const [wanted, setPeriod] = useState('');
  const periods = planned.request.periods?.map(({ name }) => `${name}`) ?? [];
  if (!planned.answer.selected) return <p>There is no plan. What would make one possible is said above.</p>;
  const period = periods.includes(wanted) ? wanted : '';
  const options: Option[] = [['', 'In every period'], ...periods.map((name): Option => [name, `In ${name}`])];
  return (
    <>
      {periods.length > 0 && (
        <div class="line controls">
          <Choice isBare title="Where to add" value={period} onValue={setPeriod} options={options} />
        </div>
      )}
      <Ranking desk={desk} planned={planned} period={period} />
    </>
  );
}

function Ranking({
  desk: { api, apply, isStale },
  planned,
  period,
}: {
  desk: Desk;
  planned: Planned;
  period: string;
}): JSX.Element {
  const { read, request, answer: plan } = planned;
  const easings = useMemo(() => easingsOf(planned, period), [request, plan.selected, period]);
  const {
    value: answer,
    problem,
    isLoading,
    retry,
  } = useLoad(
    async (signal) => {
      if (easings.length === 0) return undefined;
      const timeLimitMs = Math.max(LEAST_MS, MS_PER_LIMIT * (1 + easings.length));
      const margins = [{ ...easings[0], by: 0 }, ...easings];
      return api.post<SolveAnswer>(
        'explain',
        { ...withOptions(improving(planned, plan), { timeLimitMs }), about: [], margins },
        signal,
      );
    },
    [api, easings],
  );
  if (problem) return <Refused problem={problem} retry={retry} />;
  if (easings.length === 0) return <p>There is no capacity or budget to ease here.</p>;
  if (!answer || isLoading || isStale) return <p role="status">Trying a little more of each limit…</p>;

  const totalsOf = ({ goals, profit }: MarginAnswer): number[] =>
    request.goals ? goals!.map(({ value }) => value) : [profit!];
  const [control, ...margins] = answer.margins!;
  const [measures, base] = [
    goalMeasuresOf(read),
    { ...planned, totals: control.add ? totalsOf(control) : planned.totals },
  ];
  const rows = margins.flatMap((margin, place) => {
    if (!margin.add) return [];
    const gains = goalsIn(planned).map((_, goal) => gainOf(base, { totals: totalsOf(margin), answer }, goal));
    const first = gains.findIndex((gain) => gain !== 0);
    const lead = gains[first] > 0 ? first : gains.length;
    return { own: easings[place], margin, lead, gain: gains.at(lead) ?? 0, selection: selectionAfter(answer, margin) };
  });
  const isProven = answer.marginsStoppedBy === 'proof';
  return (
    <>
      <ol class="alternatives" aria-label="The limits, by what more would buy">
        {rows
          .sort((first, second) => first.lead - second.lead || second.gain - first.gain)
          .map(({ own, margin, lead, gain, selection }) => (
            <li>
              <div class="line spread">
                <p>
                  <strong>{describeEasing(read, own)}</strong>{' '}
                  {gain > 0
                    ? `${isProven ? 'buys' : 'was found to buy'} ${measures[lead].show(gain)} in ${measures[lead].name}. That plan has ${headlineOf(planned, totalsOf(margin))}, and differs in ${counted(differencesOf(plan, selection).length, 'item')}.`
                    : `${isProven ? 'buys' : 'was found to buy'} nothing.`}
                </p>
                {gain > 0 && (
                  <button
                    aria-label={`Allow ${describeEasing(read, own)}`}
                    onClick={() => apply(together(easing(own), showing(selection)))}
                  >
                    Allow it
                  </button>
                )}
              </div>
            </li>
          ))}
      </ol>
      <p class="remark">
        Each gain is over the best plan {isProven ? '' : 'that was found '}with the limits as they are.
        {!isProven && ' None of this is proven, so gains that are close may be in another order.'}
      </p>
    </>
  );
}

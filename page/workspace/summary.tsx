import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { flattened } from '../../src/input/table/output/items.js';
import { shown } from '../../src/support/units.js';
import { usageOf } from '../../src/support/usage.js';
import { counted, listed } from '../../src/support/words.js';
import { Gauges } from '../parts/gauges.js';
import { boundOf, goalsIn } from '../service/found.js';
import type { Outcome, Planned } from '../service/use-outcome.js';
import { budgetOf, idlePinsOf } from '../state/index.js';
import { describeAmount, goalMeasuresOf, headlineOf, nameOf } from '../words/measures.js';

const MOST_NAMED = 12;

/** Whether a plan is proven, as the class and the text of its badge. */
function standingOf(planned: Planned): [kind: string, text: string] {
  const { answer, search, isFinal, better } = planned;
  if (answer.status === 'optimal') return ['optimal', 'Proven best'];
  if (search && boundOf(planned) === undefined) return ['stale', 'Checking…'];
  return ['feasible', better && isFinal ? 'Kept steady' : 'Not proven'];
}

/** For each goal that counts must-haves, a sentence on those that the plan lacks. */
function describeMustHaves(planned: Planned): string[] {
  const { read, request, answer, results } = planned;
  const chosen = new Set(answer.selected);
  return goalsIn(planned).flatMap((goal, place) => {
    const { where, measure } = read.stated?.goals.at(place) ?? {};
    if (!where || measure || !goal.maximize) return [];
    const name = budgetOf(goal);
    const all = request.items.filter((item) =>
      (item.modes ?? [undefined]).some((mode) => flattened(item, mode).uses?.[name]),
    );
    const missing = all.filter(({ id }) => !chosen.has(id)).map((item) => `“${nameOf(item)}”`);
    if (missing.length === 0) return `All ${shown(all.length)} must-haves are in.`;
    const isMost = results.at(place)?.bound === planned.totals[place];
    const verdict = isMost
      ? `${missing.length > 1 ? 'do' : 'does'} not fit beside the others`
      : `${missing.length > 1 ? 'have' : 'has'} found no room`;
    return `Of ${shown(all.length)} must-haves, ${shown(missing.length)} ${verdict}: ${listed(missing, MOST_NAMED)}.`;
  });
}

/** The value of a plan, whether it is proven, and the limits on it as a whole. */
export function Summary({
  outcome: { planned, isStale, retry },
}: {
  outcome: Pick<Outcome, 'planned' | 'isStale' | 'retry'>;
}): JSX.Element {
  const { read, request, question, answer, totals, main } = planned!;
  const pinCount = useMemo(
    () => question.pins.length - idlePinsOf(read.request, question.pins).length,
    [read, question],
  );
  const { status, selected } = answer;
  const mustHaves = useMemo(() => (selected ? describeMustHaves(planned!) : []), [answer]);
  const [measures, bound] = [goalMeasuresOf(read), boundOf(planned!)];
  const { show, sign } = measures[main];
  const isMore = Boolean(goalsIn(planned!)[main].maximize) === sign > 0;
  const isDiscounted = request.periods?.some(({ factor = 1 }) => factor !== 1);
  const [kind, badge] = isStale ? ['stale', retry ? 'Out of date' : 'Updating…'] : standingOf(planned!);
  const others = measures.flatMap((measure, place) =>
    place === main || read.stated?.goals.at(place)?.where ? [] : `It has ${describeAmount(measure, totals[place])}.`,
  );
  const headline = selected
    ? headlineOf(planned!, totals)
    : status === 'infeasible'
      ? 'No plan is possible'
      : 'No plan has been found yet';
  return (
    <div class="summary">
      <div role="status">
        <h2>
          {headline} {(selected || isStale) && <span class={`badge ${kind}`}>{badge}</span>}
        </h2>
        {selected && (
          <p>
            {`${shown(selected.length)} of ${shown(request.items.length)} items are in. ${others.join(' ')}`}
            {pinCount > 0 && ` The plan keeps to ${counted(pinCount, 'pin')}.`}
            {isDiscounted && ' The value is discounted.'}
            {status === 'feasible' &&
              bound !== undefined &&
              ` No plan ${main > 0 ? 'that is as good in the earlier goals ' : ''}can have ${isMore ? 'more' : 'less'} than ${show(sign * bound)}.`}
          </p>
        )}
        {mustHaves.map((text) => (
          <p>{text}</p>
        ))}
      </div>
      {selected && (
        <Gauges read={read} usages={usageOf(request, answer).filter(({ period }) => period === undefined)} />
      )}
    </div>
  );
}

import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { usageOf } from '../../src/support/usage.js';
import { counted } from '../../src/support/words.js';
import { Gauges } from '../parts/gauges.js';
import { inPlainWords } from '../parts/phrases.js';
import { headlineOf, shown, valueOf } from '../parts/words.js';
import type { Outcome } from '../service/use-outcome.js';
import { idlePinsOf } from '../state/index.js';

/** The value of a plan, whether it is proven, and the limits on it as a whole. */
export function Summary({
  outcome: { planned, isStale, retry, stop },
}: {
  outcome: Pick<Outcome, 'planned' | 'isStale' | 'retry' | 'stop'>;
}): JSX.Element {
  const { read, request, question, answer, progress } = planned!;
  const pinCount = useMemo(
    () => question.pins.length - idlePinsOf(read.request, question.pins).length,
    [read, question],
  );
  const { status, profit, selected, reason } = answer;
  const { show, sign } = valueOf(read);
  const bound = progress?.bound ?? answer.bound;
  const isDiscounted = request.periods?.some(({ factor = 1 }) => factor !== 1);
  const [kind, badge] = isStale
    ? ['stale', retry ? 'Out of date' : 'Updating…']
    : status === 'optimal'
      ? [status, 'Proven best']
      : ['feasible', 'Not proven'];
  const headline = selected
    ? headlineOf(read, profit!)
    : status === 'infeasible'
      ? 'No plan is possible'
      : 'No plan has been found yet';
  return (
    <div class="summary">
      <div role="status">
        <h2>
          {headline} {(selected || isStale) && <span class={`badge ${kind}`}>{badge}</span>}
        </h2>
        <p>
          {selected
            ? `${shown(selected.length)} of ${shown(request.items.length)} items are in.`
            : inPlainWords(reason ?? '')}
          {selected && pinCount > 0 && ` The plan keeps to ${counted(pinCount, 'pin')}.`}
          {selected && isDiscounted && ' The total is discounted.'}
          {status === 'feasible' && ` No plan can have ${sign > 0 ? 'more' : 'less'} than ${show(sign * bound!)}.`}
        </p>
      </div>
      {progress && !isStale && !retry && (
        <div class="line searching">
          <progress aria-label="Searching" />
          <span>Searching.{progress.profit !== profit && ` The best so far is ${show(sign * progress.profit!)}.`}</span>
          <button onClick={stop}>Stop and keep the best</button>
        </div>
      )}
      {selected && (
        <Gauges read={read} usages={usageOf(request, answer).filter(({ period }) => period === undefined)} />
      )}
    </div>
  );
}

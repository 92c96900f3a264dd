import { useMemo } from 'preact/hooks';
import type { Flip, Id, SolveAnswer } from '../../src/generated/types.js';
import { costOf, describeCostRange, without } from '../../src/support/changes.js';
import type { Desk } from '../parts/desk.js';
import { inPlainWords } from '../parts/phrases.js';
import { comparisonWith, valueOf } from '../parts/words.js';
import { withOptions } from './search.js';
import { pause, useLoad } from './use-load.js';

const SCROLLING_MS = 150;
const TIME_LIMIT_MS = 4000;

/** For each of `ids`, in plain words: what reversing it would cost and displace. Each is asked for once a plan. */
export function useReasons({ api, planned, isSettled }: Desk, ids: Id[]): (id: Id) => string | undefined {
  const known = useMemo(() => new Map<Id, string>(), [planned?.answer]);
  const { problem } = useLoad(
    async (signal) => {
      const about = ids.filter((id) => !known.has(id));
      if (!isSettled || !planned?.answer.selected || about.length === 0) return;
      await pause(SCROLLING_MS);
      if (signal.aborted) return;
      const answer = await api.post<SolveAnswer>(
        'explain',
        { ...withOptions(planned.request, { timeLimitMs: TIME_LIMIT_MS }), about },
        signal,
      );
      const compare = comparisonWith(planned);
      const [isIn, isInTheirs] = [new Set(planned.answer.selected), new Set(answer.selected)];
      const { show, name } = valueOf(planned.read);
      const free = { profit: planned.answer.profit, bound: Math.min(planned.answer.bound!, answer.bound ?? Infinity) };
      const describe = (flip: Flip): string => {
        const { id, status, reason, add = [], drop = [] } = flip;
        const act = isIn.has(id) ? 'Leaving it out' : 'Putting it in';
        // Where several plans tie, or none is proven, the answer may be another one, and reverse this item itself.
        const isReversed = isIn.has(id) !== isInTheirs.has(id);
        if (status === 'infeasible' && !isReversed) return `${act} is impossible. ${inPlainWords(reason!)}`;
        const other = isReversed ? answer : { ...flip, selected: [...without(answer.selected!, drop), ...add] };
        const cost = costOf(free, other);
        if (cost.least === cost.most) return `${act} ${compare(other, id)}.`;
        return `${act} ${describeCostRange(cost, show, `in ${name}`)}, as far as the search could prove.`;
      };
      for (const id of about) known.set(id, 'This could not be worked out in time.');
      for (const flip of answer.selected ? answer.flips! : []) known.set(flip.id, describe(flip));
    },
    [api, known, isSettled, JSON.stringify(ids)],
  );
  return (id) => (isSettled ? (known.get(id) ?? problem?.detail) : undefined);
}

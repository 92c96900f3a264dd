// What reversing an item would do is found by trying that pin. Setting the pin then shows just the plan that was described.
import { useReducer } from 'preact/hooks';
import type { Id } from '../../src/generated/types.js';
import type { Desk } from '../parts/desk.js';
import { describeTrial } from '../words/changes.js';
import type { Pin } from '../state/index.js';
import { steadyPlan } from './search.js';
import { pause, useLoad } from './use-load.js';
import { inquiryOf } from './use-outcome.js';

const SCROLLING_MS = 150;

/** Each pin is tried once a plan. Of several `ids`, the rest wait for a click once one takes more than a moment to prove. */
export function useReasons({ api, planned, isStale, trials }: Desk, ids: Id[]): (id: Id) => string | undefined {
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  const isReady = !isStale && planned?.answer.selected !== undefined;
  const { problem } = useLoad(
    async (signal) => {
      if (!isReady || (ids.length > 1 && planned.answer.status !== 'optimal')) return;
      const { read, question, answer } = planned;
      if (ids.length > 1) await pause(SCROLLING_MS);
      for (const id of ids) {
        if (signal.aborted) return;
        const pin: Pin = { id: `${id}`, side: answer.selected!.includes(id) ? 'out' : 'in' };
        if (!trials.has(pin.id)) {
          const found = await steadyPlan(
            api,
            inquiryOf(read, { ...question, pins: [...question.pins, pin] }),
            answer,
            signal,
          );
          if (!trials.has(pin.id)) trials.set(pin.id, { pin, found });
          redraw(undefined);
        }
        if (trials.get(pin.id)!.found.answer.stoppedBy === 'time') return;
      }
    },
    [api, trials, isReady, planned?.answer.status, JSON.stringify(ids)],
  );
  return (id) => {
    const trial = isReady ? trials.get(`${id}`) : undefined;
    return trial ? describeTrial(planned!, trial) : isReady ? problem?.detail : undefined;
  };
}

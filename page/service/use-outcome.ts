// From a source and a question to their plan: read, then solve. An answer carries what it was asked, so that one which
// is out of date is never taken for the current one.
import { useMemo, useRef } from 'preact/hooks';
import { tableOfItems } from '../../src/input/table/output/items.js';
import {
  differencesOf,
  hasLimit,
  mainGoalOf,
  requestOf,
  selectionOf,
  uploadOf,
  USUAL_STEADINESS,
  type Change,
  type Draft,
  type Question,
  type Read,
  type SavedPlan,
  type Selection,
  type Settings,
  type Source,
} from '../state/index.js';
import type { Api, Trouble } from './api.js';
import type { Inquiry } from './found.js';
import { search, type Searched } from './search.js';
import { useLoad } from './use-load.js';

export interface Planned extends Searched {
  readonly read: Read & Required<Pick<Read, 'request' | 'table'>>;
  readonly question: Question;
  /** The plan that its search was given. */
  readonly start: Selection | undefined;
}

export interface Outcome {
  /** The latest reading. It stays while the next one is on its way. */
  readonly read?: Read;
  /** The same for the plan. There is none while the table is refused, or has no limit. */
  readonly planned?: Planned;
  /** Whether `planned` answers an earlier question. */
  readonly isStale: boolean;
  /** Whether the screen has yet to catch up with the question. */
  readonly isBusy: boolean;
  readonly problem?: Trouble;
  /** Present if a request has failed. */
  readonly retry?: () => void;
}

/** An entry is read before it is added, and need not be read again. */
const LAST_READINGS = new WeakMap<Source, Read>();

export async function readOf(api: Api, source: Source, parameters: Settings, signal?: AbortSignal): Promise<Read> {
  const last = LAST_READINGS.get(source);
  if (last && JSON.stringify(last.parameters) === JSON.stringify(parameters)) return last;
  const answer = await api.read(uploadOf(source, parameters), signal);
  const read = { ...answer, table: answer.table ?? tableOfItems(answer.request!), source, parameters };
  LAST_READINGS.set(source, read);
  return read;
}

export function inquiryOf(read: Read, question: Question): Inquiry {
  return {
    request: requestOf(read, question),
    main: mainGoalOf(read),
    steadiness: question.steadiness ?? USUAL_STEADINESS,
  };
}

/** With no draft, it asks nothing. `amend` gets the change that keeps each plan that is found. */
export function useOutcome(
  api: Api,
  { source, committed }: SavedPlan,
  draft: Draft | undefined,
  amend?: (change: Change) => void,
): Outcome {
  const { question, shown, isOutdated } = draft ?? {};
  const parameters = question?.parameters;
  const reading = useLoad<Read>(
    async (signal) => parameters && readOf(api, source, parameters, signal),
    [api, source, parameters],
  );
  const read = reading.value;
  const canPlan = read?.request !== undefined && hasLimit(read.request);
  const isRead = !reading.isLoading && !reading.problem;
  const inquiry = useMemo(() => (canPlan && isRead ? inquiryOf(read, question!) : undefined), [read, isRead, question]);

  // A plan that the search itself has put on the screen is no reason to search again.
  const own = useRef<{ inquiry: Inquiry; start?: Selection; kept?: Selection }>(undefined);
  const start =
    own.current && own.current.inquiry === inquiry && own.current.kept === shown ? own.current.start : shown;
  const latest = useRef<Planned>(undefined);
  const solving = useLoad<Planned>(
    async (signal, report) => {
      if (!inquiry) return canPlan ? latest.current : undefined;
      const run = (own.current = { inquiry, start, kept: shown });
      const keep = (found: Searched): Planned => {
        const { kept } = run;
        const isNews = !kept || (isOutdated && kept === shown) || differencesOf(kept, found.answer).length > 0;
        if (amend && found.answer.selected && isNews && !signal.aborted) {
          run.kept = selectionOf(found.answer);
          amend((plan) =>
            plan.source === source && plan.question === question && plan.shown === kept
              ? { ...plan, shown: run.kept, isOutdated: false }
              : plan,
          );
        }
        return { ...found, read: read as Planned['read'], question: question!, start };
      };
      const state = { shown, isOutdated, isCommitted: committed !== undefined };
      return keep(await search(api, inquiry, state, signal, (found) => report(keep(found))));
    },
    [api, inquiry, start, canPlan],
  );
  const planned = (latest.current = canPlan ? solving.value : undefined);
  const isStale = !inquiry || planned?.request !== inquiry.request || planned.start !== start;
  return {
    read,
    planned,
    isStale,
    isBusy: reading.isLoading || (canPlan && isStale && solving.isLoading),
    problem: reading.problem ?? read?.problem ?? solving.problem,
    retry: [reading, solving].find(({ problem }) => problem)?.retry,
  };
}

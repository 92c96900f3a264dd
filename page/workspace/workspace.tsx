// One open plan: its question beside its answer, and the views of that answer.
import type { JSX } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import type { Item } from '../../src/generated/types.js';
import { Board } from '../board/board.js';
import { Curve } from '../charts/curve.js';
import { Graph } from '../charts/graph.js';
import { Help } from '../help/help.js';
import { Exports } from '../meeting/exports.js';
import { usePrintout } from '../meeting/printout.js';
import type { Desk, Trial } from '../parts/desk.js';
import { QuestionPanel } from '../question/question.js';
import { Alternatives } from '../scenarios/alternatives.js';
import { Scenarios } from '../scenarios/scenarios.js';
import type { Api } from '../service/api.js';
import { useOutcome, type Planned } from '../service/use-outcome.js';
import { committing, setting, type History } from '../state/index.js';
import { Table } from '../table/table.js';
import { describeClash } from '../words/clash.js';
import { LastChange, SinceCommitted } from './changes.js';
import { Clash, useExplanation } from './clash.js';
import { Messages } from './messages.js';
import { Offer } from './offer.js';
import { Summary } from './summary.js';
import { Toolbar } from './toolbar.js';

const VIEWS = { Board, 'What would help': Help, Scenarios, 'Next best plans': Alternatives, Curve, Graph };

interface Properties {
  readonly api: Api;
  readonly history: History;
  readonly onFile: (file: File) => void;
  readonly notify: (text: string) => void;
}

/** The last plan that was found by an earlier search than the latest. */
function useFormer(planned: Planned | undefined): Planned | undefined {
  const seen = useRef<{ latest?: Planned; former?: Planned }>({}).current;
  const isNew = planned && (planned.request !== seen.latest?.request || planned.start !== seen.latest.start);
  if (isNew && seen.latest?.answer.selected) seen.former = seen.latest;
  seen.latest = planned ?? seen.latest;
  return seen.former;
}

export function Workspace({ api, history, onFile, notify }: Properties): JSX.Element {
  const plan = history.plan!;
  const { question } = plan;
  const outcome = useOutcome(api, plan, plan, (change) => history.amend(change));
  const { planned, read } = outcome;
  const explanation = useExplanation(api, planned);
  const known = useRef<Item[]>([]);
  const [changeCount, setChangeCount] = useState(0);
  const isChanging = changeCount > 0;
  const desk: Desk = {
    ...{ ...outcome, api, plan, question, notify, isChanging },
    ...(isChanging && { isStale: true, isBusy: true }),
    parameters: question.parameters,
    former: useFormer(outcome.planned),
    knownItems: (known.current = outcome.read?.request?.items ?? known.current),
    trials: useMemo(() => new Map<string, Trial>(), [planned?.request, planned?.answer.selected]),
    clash: useMemo(
      () =>
        explanation?.clash
          ? describeClash(planned!.read, planned!.request, planned!.question.pins, explanation.clash)
          : [],
      [explanation],
    ),
    apply: (change) => history.apply(change),
    whileChanging(change) {
      setChangeCount((count) => count + 1);
      return change.finally(() => setChangeCount((count) => count - 1));
    },
    set: (changes) => history.apply(setting(changes)),
    remember: (view) => history.amend((own) => ({ ...own, view: { ...own.view, ...view } })),
  };
  const { isStale, apply } = desk;
  const view = Object.hasOwn(VIEWS, plan.view?.name ?? '') ? (plan.view!.name as keyof typeof VIEWS) : 'Table';
  const View = view !== 'Table' && VIEWS[view];
  usePrintout(isStale ? undefined : planned);

  return (
    <>
      <Toolbar desk={desk} history={history} onFile={onFile} />
      <div class="workspace" aria-busy={desk.isBusy}>
        <QuestionPanel desk={desk} />
        <div class="answer">
          <Messages desk={desk} />
          {planned && (
            <section class="card result" aria-label="The plan" aria-busy={isStale}>
              <div>
                <Summary outcome={desk} />
                {explanation ? (
                  <Clash desk={desk} explanation={explanation} />
                ) : (
                  <Offer planned={planned} isStale={isStale} apply={apply} />
                )}
              </div>
              {planned.answer.selected && (
                <>
                  <SinceCommitted desk={desk} planned={planned} />
                  <Exports desk={desk} planned={planned}>
                    {!plan.committed && (
                      <button class="primary" onClick={() => apply(committing(planned.answer))}>
                        Commit to this plan
                      </button>
                    )}
                  </Exports>
                </>
              )}
            </section>
          )}
          <section class="card">
            <div class="views" role="radiogroup" aria-label="View">
              {(['Table', ...Object.keys(VIEWS)] as (typeof view)[]).map((title) => (
                <label>
                  <input
                    class="unseen"
                    type="radio"
                    name="view"
                    checked={view === title}
                    onChange={() => desk.remember({ name: title })}
                  />
                  {title}
                </label>
              ))}
            </div>
            <div hidden={view !== 'Table'}>{read && <Table desk={desk} read={read} isShown={view === 'Table'} />}</div>
            {View &&
              (planned ? (
                <View desk={desk} planned={planned} />
              ) : view === 'Scenarios' ? (
                <Scenarios desk={desk} />
              ) : (
                <p>There is no plan yet.</p>
              ))}
          </section>
          <LastChange desk={desk} undo={() => history.undo()} />
        </div>
      </div>
    </>
  );
}

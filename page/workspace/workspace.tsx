// One open plan: its question beside its answer, and the views of that answer.
import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Item } from '../../src/generated/types.js';
import { Board } from '../board/board.js';
import { Curve } from '../charts/curve.js';
import { Graph } from '../charts/graph.js';
import { Exports } from '../meeting/exports.js';
import { usePrintout } from '../meeting/printout.js';
import type { Desk } from '../parts/desk.js';
import { QuestionPanel } from '../question/question.js';
import { Alternatives } from '../scenarios/alternatives.js';
import { Scenarios } from '../scenarios/scenarios.js';
import type { Api } from '../service/api.js';
import { useOutcome, type Planned } from '../service/use-outcome.js';
import { setting, type History } from '../state/index.js';
import { Table } from '../table/table.js';
import { LastChange } from './changes.js';
import { Messages } from './messages.js';
import { Summary } from './summary.js';
import { Toolbar } from './toolbar.js';

const VIEWS = { Board, Scenarios, 'Next best plans': Alternatives, Curve, Graph };

interface Properties {
  readonly api: Api;
  readonly history: History;
  readonly onFile: (file: File) => void;
  readonly notify: (text: string) => void;
}

/** The last plan that was found for an earlier request than the latest. */
function useFormer(planned: Planned | undefined): Planned | undefined {
  const seen = useRef<{ latest?: Planned; former?: Planned }>({}).current;
  if (planned && planned.request !== seen.latest?.request && seen.latest?.answer.selected) seen.former = seen.latest;
  seen.latest = planned ?? seen.latest;
  return seen.former;
}

export function Workspace({ api, history, onFile, notify }: Properties): JSX.Element {
  const plan = history.plan!;
  const { question } = plan;
  const outcome = useOutcome(api, plan.source, question);
  const known = useRef<Item[]>([]);
  const [changeCount, setChangeCount] = useState(0);
  const isChanging = changeCount > 0;
  const desk: Desk = {
    ...{ ...outcome, api, plan, question, notify, isChanging },
    ...(isChanging && { isStale: true, isBusy: true }),
    parameters: question.parameters,
    former: useFormer(outcome.planned),
    knownItems: (known.current = outcome.read?.request?.items ?? known.current),
    apply: (change) => history.apply(change),
    whileChanging(change) {
      setChangeCount((count) => count + 1);
      return change.finally(() => setChangeCount((count) => count - 1));
    },
    set: (changes) => history.apply(setting(changes)),
  };
  const { planned, read, isStale } = desk;
  const [view, setView] = useState<'Table' | keyof typeof VIEWS>('Table');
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
              <Summary outcome={desk} />
              <LastChange desk={desk} />
              {planned.answer.selected && <Exports planned={planned} isStale={isStale} notify={notify} />}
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
                    onChange={() => setView(title)}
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
        </div>
      </div>
    </>
  );
}

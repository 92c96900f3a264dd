// What is wrong or doubtful, in the words of the controls, and with those controls at hand.
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Notice } from '../../src/generated/types.js';
import { folded, listed } from '../../src/support/words.js';
import { modeHeadingOf } from '../parts/columns.js';
import type { Desk } from '../parts/desk.js';
import { WordNumbers } from '../question/numbers.js';
import { Setting } from '../question/setting.js';
import { capacitiesIn, TeamCapacities } from '../question/teams.js';
import type { Trouble } from '../service/api.js';
import { computedUnder, hasLimit, idlePinsOf, unpinning, type Settings } from '../state/index.js';
import { describeNotice, describeProblem, namesInFault } from '../words/faults.js';
import { namesIn } from '../words/measures.js';
import { describePin } from '../words/question.js';
import { controlFor, WORD_NUMBERS } from '../words/titles.js';

const MOST_FAULTS = 8;
/** These have a place of their own among the controls. */
const IN_VIEW = ['period', 'limit', 'goal'];

/** Whether the plan may well be wrong for it. Any other is a remark below the table. */
export function isWeighty(notice: Notice): boolean {
  return ['limits', 'periods', 'items', 'summaries'].includes(notice.code) || namesInFault(notice).length > 0;
}

/** The settings with the entries that a notice proposes. */
export function remedied(parameters: Settings, { remedy = {} }: Notice): Settings {
  return Object.fromEntries(
    Object.entries(remedy).map(([name, entry]) => [name, [...(parameters[name as 'column'] ?? []), entry]]),
  );
}

export function Messages({ desk }: { desk: Desk }): JSX.Element {
  const { problem, read, retry, parameters, set } = desk;
  return (
    <>
      {problem && <Refused problem={problem} retry={retry} desk={desk} />}
      {read?.request && !hasLimit(read.request) && (
        <p class="card prompt" role="status">
          The table has been read. Now give the plan a capacity, periods or a limit.
        </p>
      )}
      {read?.notices?.filter(isWeighty).map((notice) => (
        <div class="card caution" key={notice.detail}>
          <p>{describeNotice(read, notice)}</p>
          {notice.remedy ? (
            <div class="line remedies">
              <button onClick={() => set(remedied(parameters, notice))}>Leave those rows out</button>
            </div>
          ) : (
            <Remedies names={namesInFault(notice)} desk={desk} />
          )}
        </div>
      ))}
      <UnlimitedTeams desk={desk} />
      <IdlePins desk={desk} />
    </>
  );
}

export function Refused({
  problem,
  retry,
  desk,
}: {
  problem: Trouble;
  retry?: () => void;
  desk?: Desk;
}): JSX.Element | null {
  if (problem.code === 'unauthorized') return null;
  const [messages, { errors = [] }] = [describeProblem(problem), problem];
  const lacksNumbers = errors.find(({ code, column }) => code ?? computedUnder(desk?.read, column)?.words);
  const role =
    lacksNumbers && namesInFault(lacksNumbers).find((name) => name === 'sizeColumn' || name === 'profitColumn');
  return (
    <div class="card trouble">
      <div role="alert">
        {messages.slice(0, MOST_FAULTS).map((message) => (
          <p>{message}</p>
        ))}
        {messages.length > MOST_FAULTS && (
          <p>And {messages.length - MOST_FAULTS} more, which are marked in the table.</p>
        )}
      </div>
      {retry && <button onClick={retry}>Try again</button>}
      {desk && <Remedies names={errors.flatMap(namesInFault)} desk={desk} />}
      {desk && lacksNumbers && (role ?? !lacksNumbers.code) && (
        <fieldset key={lacksNumbers.detail}>
          <legend>{WORD_NUMBERS}</legend>
          <WordNumbers
            desk={desk}
            heading={lacksNumbers.code === 'no-column' ? undefined : lacksNumbers.column}
            use={role}
          />
        </fieldset>
      )}
    </div>
  );
}

/** A control for each parameter that a message names. */
function Remedies({ names, desk }: { names: string[]; desk: Desk }): JSX.Element {
  const controls = new Set(names.flatMap((name) => controlFor(name) ?? []).filter((name) => !IN_VIEW.includes(name)));
  return (
    <div class="line remedies">
      {[...controls].map((name) => (
        <Setting key={name} name={name} desk={desk} />
      ))}
    </div>
  );
}

/** Where some teams have a capacity, one that has none is most likely new in the file. */
function UnlimitedTeams({ desk }: { desk: Desk }): JSX.Element | null {
  const { read } = desk;
  const lacking = useMemo(() => {
    const all = capacitiesIn(read);
    const limits = all.filter(({ by }) => by === all[0].by);
    const words = new Set(limits.map(({ where }) => folded(where?.word ?? '')));
    if (words.size < 2 || limits.some(({ where }) => !where)) return [];
    const column = read!.table!.headings.lastIndexOf(limits[0].by);
    const cells = read!
      .table!.rows.filter(({ item, summary }) => item !== undefined && !summary)
      .flatMap(({ cells, modes }) => (limits[0].by === modeHeadingOf(read) && modes) || (cells[column] ?? ''));
    return [...new Set(cells)]
      .filter((cell) => column >= 0 && !words.has(folded(cell)))
      .map((cell) => (cell ? `“${cell}”` : 'an empty cell'));
  }, [read]);
  if (lacking.length === 0) return null;
  return (
    <div class="card caution">
      <p>Some teams have a capacity, but rows with {listed(lacking, 8)} use none of those.</p>
      {lacking.some((word) => word.startsWith('“')) && <TeamCapacities desk={desk} />}
    </div>
  );
}

function IdlePins({ desk: { read, former, question, apply } }: { desk: Desk }): JSX.Element | null {
  const idle = useMemo(() => (read?.request ? idlePinsOf(read.request, question.pins) : []), [read, question.pins]);
  if (idle.length === 0) return null;
  const name = namesIn(former?.read, read);
  return (
    <div class="card caution">
      {idle.slice(0, MOST_FAULTS).map(({ pin, why }) => (
        <p>{`The pin of “${name(pin.id)}” (${describePin(pin)}) does not hold, since ${why}.`}</p>
      ))}
      {idle.length > MOST_FAULTS && <p>Nor do {idle.length - MOST_FAULTS} more.</p>}
      <button onClick={() => apply(unpinning(...idle.map(({ pin }) => pin.id)))}>
        Remove {idle.length > 1 ? 'these pins' : 'this pin'}
      </button>
    </div>
  );
}

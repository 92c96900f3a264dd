// What is wrong or doubtful, in the words of the controls, and with those controls at hand.
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { folded, listed } from '../../src/support/words.js';
import type { Desk } from '../parts/desk.js';
import { controlFor } from '../parts/titles.js';
import { inPlainWords } from '../parts/phrases.js';
import { describePin, namesIn } from '../parts/words.js';
import { TeamCapacities } from '../question/limits.js';
import { WordNumbers } from '../question/numbers.js';
import { Setting } from '../question/setting.js';
import type { Trouble } from '../service/api.js';
import { hasLimit, idlePinsOf, teamCapacityIn, unpinning } from '../state/index.js';

const MOST_FAULTS = 8;

export function Messages({ desk }: { desk: Desk }): JSX.Element {
  const { problem, read, retry } = desk;
  const warnings = read?.warnings ?? [];
  return (
    <>
      {problem && <Refused problem={problem} retry={retry} desk={desk} />}
      {read?.request && !hasLimit(read.request) && (
        <p class="card prompt" role="status">
          The table has been read. Now give the plan a capacity, periods or a limit.
        </p>
      )}
      {warnings
        .filter((message) => message.includes('`'))
        .map((message) => (
          <div class="card caution" key={message}>
            <p>{inPlainWords(message)}</p>
            <Remedies messages={[message]} desk={desk} />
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
  const faults = problem.errors?.filter(({ row }) => row) ?? [];
  const messages =
    faults.length > 0
      ? faults.map(({ row, column, detail }) => `Row ${row}${column ? `, ${column}` : ''}: ${detail}`)
      : [problem.detail];
  const lacksNumbers = faults.find(
    ({ detail }) => /SWITCH|There is no (size|profit) column/.test(detail) && !/Write one number/.test(detail),
  );
  const [, role] = /`(sizeColumn|profitColumn)`/.exec(lacksNumbers?.detail ?? '') ?? [];
  return (
    <div class="card trouble">
      <div role="alert">
        {messages.slice(0, MOST_FAULTS).map((message) => (
          <p>{inPlainWords(message)}</p>
        ))}
        {messages.length > MOST_FAULTS && (
          <p>And {messages.length - MOST_FAULTS} more, which are marked in the table.</p>
        )}
      </div>
      {retry && <button onClick={retry}>Try again</button>}
      {desk && <Remedies messages={messages} desk={desk} />}
      {desk && lacksNumbers && (
        <fieldset key={lacksNumbers.detail}>
          <legend>Numbers for words</legend>
          <WordNumbers
            desk={desk}
            heading={/SWITCH/.test(lacksNumbers.detail) ? lacksNumbers.column : undefined}
            use={role}
          />
        </fieldset>
      )}
    </div>
  );
}

/** A control for each parameter that the messages name, or a button where they also give its value. */
function Remedies({ messages, desk }: { messages: string[]; desk: Desk }): JSX.Element {
  const text = messages.join('\n').replaceAll('SWITCH in a `column`', '');
  const [, list, entry] = /`(doneWhere|excludeWhere)` to ("(?:[^"\\…]|\\.)*")/.exec(text) ?? [];
  const [, column] = /`column` to "(.*)" and `\w+Where`/.exec(text) ?? [];
  const named = [...text.matchAll(/`(\w+)`|the parameter "(\w+)"/g)].flatMap(
    (match) => controlFor(match[1] ?? match[2]) ?? [],
  );
  const names = [...new Set(named)].filter(
    (name) => name !== list && !(column && name === 'column') && name !== 'period' && name !== 'limit',
  );
  const { parameters, set } = desk;
  const leaveOut = (): void =>
    set({
      ...(column && { column: [...(parameters.column ?? []), column] }),
      [list]: [...(parameters[list as 'doneWhere'] ?? []), JSON.parse(entry) as string],
    });
  return (
    <div class="line remedies">
      {list && <button onClick={leaveOut}>Leave those rows out</button>}
      {names.map((name) => (
        <Setting key={name} name={name} desk={desk} />
      ))}
    </div>
  );
}

/** Where some teams have a capacity, one that has none is most likely new in the file. */
function UnlimitedTeams({ desk }: { desk: Desk }): JSX.Element | null {
  const { read } = desk;
  const lacking = useMemo(() => {
    const limits = read?.parameters.limit?.flatMap((sentence) => teamCapacityIn(sentence) ?? []) ?? [];
    const words = new Set(limits.filter(({ by }) => by === limits[0].by).map(({ word }) => folded(word!)));
    if (words.size < 2) return [];
    const column = read!.table!.headings.lastIndexOf(limits[0].by!);
    const cells = read!
      .table!.rows.filter(({ item, summary }) => item !== undefined && !summary)
      .map(({ cells }) => cells[column] ?? '');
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

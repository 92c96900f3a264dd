import type { JSX } from 'preact';
import type { Refusal } from './api.js';
import { Setting, TITLES, type Settings } from './settings.js';

const MOST_FAULTS = 8;

/** A message with each parameter under the title that its control has. */
function inPlainWords(message: string): string {
  return message.replace(/`(\w+)`|the parameter "(\w+)"/g, (_, quoted?: string, named?: string) => {
    const name = (quoted ?? named)!;
    return TITLES[name] ? `“${TITLES[name]}”` : named ? `the ${name}` : name;
  });
}

/** A control for each parameter that the messages name, or a button where they also give its value. */
function Remedies({ messages, settings }: { messages: string[]; settings: Settings }): JSX.Element {
  const text = messages.join('\n');
  const [, list, entry] = /`(\w+Where)` to ("(?:[^"\\…]|\\.)*")/.exec(text) ?? [];
  const [, column] = /`column` to "(.*)" and `\w+Where`/.exec(text) ?? [];
  const named = [...text.matchAll(/`(\w+)`|the parameter "(\w+)"/g)].map((match) => match[1] ?? match[2]);
  const names = [...new Set(named)].filter(
    (name) => name !== list && !(column && name === 'column') && Object.hasOwn(TITLES, name),
  );
  const adding = (name: string, value: string): Settings['parameters'] => ({
    [name]: [...(settings.parameters[name] ?? []), value],
  });
  const apply = (): void =>
    settings.change({ ...(column && adding('column', column)), ...adding(list, JSON.parse(entry) as string) });
  return (
    <div class="line">
      {list && <button onClick={apply}>Leave those rows out</button>}
      {names.map((name) => (
        <Setting name={name} settings={settings} />
      ))}
    </div>
  );
}

export function Warning({ message, settings }: { message: string; settings: Settings }): JSX.Element {
  return (
    <div class={message.includes('`') ? 'card caution' : 'remark'}>
      <p>{inPlainWords(message)}</p>
      <Remedies messages={[message]} settings={settings} />
    </div>
  );
}

export function Trouble({
  problem,
  settings,
}: {
  problem: Refusal['problem'];
  settings?: Settings;
}): JSX.Element | null {
  if (problem.code === 'unauthorized') return null;
  const faults = problem.errors?.filter(({ row }) => row) ?? [];
  const messages =
    faults.length > 0
      ? faults.map(({ row, column, detail }) => `Row ${row}${column ? `, ${column}` : ''}: ${detail}`)
      : [problem.detail];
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
      {settings && <Remedies messages={messages} settings={settings} />}
    </div>
  );
}

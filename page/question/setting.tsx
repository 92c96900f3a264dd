// A control for each parameter, so that any remedy which a message names can be offered beside it.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { schemas } from '../../src/generated/schemas.js';
import { headingsOf, wordsOf } from '../parts/columns.js';
import type { Desk } from '../parts/desk.js';
import { Chips, Choice, Entry, TextField, type Option } from '../parts/fields.js';
import { isAtRest, withoutComputed, type Settings } from '../state/index.js';
import { sizeOf } from '../words/measures.js';
import { CHOICES, TITLES, type Role } from '../words/titles.js';
import { Proposal } from './proposal.js';
import { Roots } from './roots.js';

export type Name = keyof Settings;
type ListName = { [Own in Name]-?: Settings[Own] extends string | undefined ? never : Own }[Name];

const SCHEMAS: Record<string, { type: string; enum?: string[] }> = {
  ...schemas.InstanceParameters.properties,
  ...schemas.TableParameters.properties,
};

const PLACEHOLDERS: Partial<Record<Name, string>> = {
  blankSize: 'a number, or exclude',
  blankProfit: 'a number, or exclude',
  discount: 'such as 10%',
  lag: '0',
  limit: 'at most 20 [Points] per [Team]',
  goal: 'most [Value] within 5%',
  column: 'Score:[Reach]*[Impact]',
};

/** Whether the parameter has a say in how the source is read. */
export function applies(name: Name, { plan: { source } }: Desk): boolean {
  return source.type === 'json' ? name in schemas.InstanceParameters.properties : !isAtRest(name, source);
}

/** It is left out where it has no say, unless it is set, for then it is sent. */
export function Setting({ name, desk }: { name: Name; desk: Desk }): JSX.Element | null {
  const value = desk.parameters[name];
  if (isAtRest(name, desk.plan.source) || (!applies(name, desk) && value === undefined)) return null;
  if (name === 'roots') return <Roots desk={desk} />;
  if (SCHEMAS[name].type === 'array') return <List name={name as ListName} desk={desk} />;
  const field = {
    title: TITLES[name],
    value: (value as string) ?? '',
    onValue: (text: string) =>
      desk.set({ [name]: text, ...(name === 'constraint' && text !== 'connected' && { roots: [] }) }),
  };
  const options = optionsFor(name, desk);
  return options ? (
    <Choice {...field} options={options} />
  ) : (
    <TextField {...field} placeholder={placeholderFor(name, desk)} />
  );
}

function placeholderFor(name: Name, { read }: Desk): string | undefined {
  if (!read?.request || (name !== 'capacity' && name !== 'periodCapacity')) return PLACEHOLDERS[name];
  return read.reading ? `in ${sizeOf(read).name}` : read.request.capacity?.toString();
}

function optionsFor(name: Name, desk: Desk): Option[] | undefined {
  const { reading, table } = desk.read ?? {};
  if (name.endsWith('Column') && !name.startsWith('link')) {
    const isGuessed = reading && desk.read!.parameters[name] === undefined;
    const guess = reading?.columns[name.replace('Column', '') as Role] ?? 'none';
    return [['', isGuessed ? `Automatic: ${guess}` : 'Automatic'], ['none', 'None'], ...headingsOf(desk)];
  }
  if (name === 'sheet') return table?.sheets && [['', 'Automatic'], ...table.sheets];
  if (name === 'linksSheet') return table?.sheets && [['', 'None'], ...table.sheets];
  const words = SCHEMAS[name].type === 'boolean' ? ['true', 'false'] : SCHEMAS[name].enum;
  return words && [['', 'Not set'], ...words.map((word): Option => [word, CHOICES[word] ?? word])];
}

/** Entries such as `Status:Done` are chosen from the table's words. Sentences and formulas are typed whole. */
function List({ name, desk }: { name: ListName; desk: Desk }): JSX.Element {
  const entries = desk.parameters[name] ?? [];
  const add = (entry: string): void => desk.set({ [name]: [...new Set([...entries, entry])] });
  const remove = (entry: string): void => {
    const computed = name === 'column' && desk.read?.stated?.columns.find(({ text }) => text === entry);
    desk.set(
      computed ? withoutComputed(desk.parameters, computed) : { [name]: entries.filter((own) => own !== entry) },
    );
  };
  return (
    <fieldset class="stack">
      <legend>{TITLES[name]}</legend>
      <Chips chips={entries.map((text) => ({ text, isCode: name === 'column', onRemove: () => remove(text) }))} />
      {name.endsWith('Where') ? (
        <WordChoice desk={desk} onWord={(heading, word) => add(`${heading}:${word}`)} />
      ) : name === 'stageColumn' ? (
        <Choice
          isBare
          title="Add a stage"
          value=""
          onValue={add}
          options={[['', 'Add a stage'], ...headingsOf(desk)]}
        />
      ) : (
        <Typed name={name} desk={desk} />
      )}
    </fieldset>
  );
}

export function Typed({ name, desk }: { name: ListName; desk: Desk }): JSX.Element {
  const [text, setText] = useState('');
  const changes = (): Settings => ({ [name]: [...new Set([...(desk.parameters[name] ?? []), text.trim()])] });
  return (
    <Proposal desk={desk} changes={changes} onTaken={() => setText((now) => (now === text ? '' : now))}>
      <div class="line">
        <Entry
          isBare
          title={`${TITLES[name]}, typed`}
          value={text}
          onValue={setText}
          hints={{ required: true, placeholder: PLACEHOLDERS[name] }}
        />
        <button>Add</button>
      </div>
    </Proposal>
  );
}

/** Picks the rows that have one word in a column. */
export function WordChoice({
  desk,
  onWord,
}: {
  desk: Desk;
  onWord: (heading: string, word: string) => void;
}): JSX.Element {
  const [heading, setHeading] = useState('');
  const words = wordsOf(desk.read).get(heading);
  const onValue = (word: string): void => (onWord(heading, word), setHeading(''));
  return (
    <div class="line">
      <Choice
        isBare
        title="Column"
        value={heading}
        onValue={setHeading}
        options={[['', 'Choose a column'], ...headingsOf(desk)]}
      />
      {heading && words && (
        <Choice isBare title="Word" value="" onValue={onValue} options={[['', 'and a word'], ...words]} />
      )}
      {heading && !words && <TextField isBare title="Word" value="" onValue={onValue} placeholder="and a text" />}
    </div>
  );
}

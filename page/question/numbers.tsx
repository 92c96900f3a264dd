// The controls that write formulas, and give the computed column its role.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { plainHeading } from '../../src/support/units.js';
import { folded } from '../../src/support/words.js';
import { amountsUnder, groupHeadingsOf, numberHeadingsOf, wordsOf } from '../parts/columns.js';
import type { Desk } from '../parts/desk.js';
import { Choice, Entry, type Option } from '../parts/fields.js';
import { onSubmit } from '../parts/forms.js';
import {
  computedUnder,
  switchOf,
  usableHeading,
  withComputed,
  withoutComputed,
  type Settings,
} from '../state/index.js';
import { WORD_NUMBERS } from '../words/titles.js';
import { Proposal } from './proposal.js';

const NUMBER = { type: 'number', step: 'any' } as const;
const USES: Option[] = [
  ['sizeColumn', 'sizes'],
  ['profitColumn', 'values'],
  ['', 'a column for scores and limits'],
];

const headingFor = (heading: string): string => `${usableHeading(plainHeading(heading))} number`;

/** `heading` and `use` are where it starts, if a message says which column lacks numbers. */
export function WordNumbers({ desk, ...start }: { desk: Desk; heading?: string; use?: string }): JSX.Element {
  const { read, parameters, set } = desk;
  const [chosen, choose] = useState<{ heading?: string; use?: string }>({});
  const [typed, setTyped] = useState(new Map<string, string>());
  const headings = groupHeadingsOf(read).filter(
    (heading) => !amountsUnder(read, heading) && !computedUnder(read, heading),
  );
  const wanted = start.heading ?? (start.use ? undefined : read?.stated?.columns.find(({ words }) => words)?.heading);
  const heading = chosen.heading ?? headings.find((own) => [own, headingFor(own)].includes(wanted!)) ?? '';
  const computed = headingFor(heading);
  const roles = (['sizeColumn', 'profitColumn'] as const).filter((role) => parameters[role] === computed);
  const use = chosen.use ?? roles[0] ?? start.use ?? '';

  const given = computedUnder(read, computed)?.words?.numbers ?? [];
  const numberOf = (word: string): string =>
    typed.get(word) ?? `${given.find((own) => folded(own.word) === folded(word))?.number ?? ''}`;
  const inTable = wordsOf(read).get(heading) ?? [];
  // A word that this file lacks keeps its number, for the next file.
  const words = [
    ...inTable,
    ...given.map(({ word }) => word).filter((word) => !inTable.some((own) => folded(own) === folded(word))),
  ];
  const save = (): void => {
    const numbers = words.filter(numberOf).map((word): [string, string] => [word, `${Number(numberOf(word))}`]);
    if (numbers.length === 0) return desk.notify('Give the words their numbers first.');
    const freed = Object.fromEntries(roles.map((role) => [role, undefined]));
    set({
      column: withComputed(read, parameters, computed, switchOf(heading, numbers)),
      ...freed,
      ...(use && { [use]: computed }),
    });
    setTyped(new Map());
  };
  return (
    <form class="stack" aria-label={WORD_NUMBERS} onSubmit={onSubmit(save)}>
      <div class="pairs">
        <Choice
          title="The words under"
          value={heading}
          onValue={(heading) => (choose({ heading }), setTyped(new Map()))}
          options={[['', 'Choose a column'], ...headings]}
        />
        <Choice title="become" value={use} onValue={(use) => choose({ heading, use })} options={USES} />
        {words.map((word) => (
          <Entry
            key={word}
            title={word}
            value={numberOf(word)}
            onValue={(text) => setTyped(new Map(typed).set(word, text))}
            hints={NUMBER}
          />
        ))}
      </div>
      {heading && <button>Use these numbers</button>}
    </form>
  );
}

const SCORE = 'Plan score';
const OPERATIONS: Option[] = [
  ['', 'not used'],
  ['*', 'multiply'],
  ['/', 'divide'],
];

/** It starts from the score that is in force. */
export function Score({ desk }: { desk: Desk }): JSX.Element {
  const { read, parameters, set } = desk;
  const given = computedUnder(read, SCORE);
  const [typed, setTyped] = useState<{ isSum: boolean; parts: Map<string, string> }>();
  const { isSum, parts } = typed ?? {
    isSum: !given?.product,
    parts: new Map([
      ...(given?.sum?.map(({ column, weight }) => [column, `${weight}`] as const) ?? []),
      ...(given?.product?.map(({ column, power }) => [column, power > 0 ? '*' : '/'] as const) ?? []),
    ]),
  };
  const headings = numberHeadingsOf(desk).filter((heading) => heading !== SCORE);
  const used = headings.filter((heading) => parts.get(heading));
  const formula = isSum
    ? used
        .map((heading) => `${Number(parts.get(heading))}*[${heading}]`)
        .join('+')
        .replaceAll('+-', '-')
    : `1${used.map((heading) => `${parts.get(heading)}[${heading}]`).join('')}`.replace(/^1\*/, '');
  // The score goes last, since it may use columns that were computed after it was first made.
  const changes = (): Settings => ({
    column: [...(parameters.column ?? []).filter((text) => text !== given?.text), `${SCORE}:${formula}`],
    profitColumn: SCORE,
  });
  const field = (heading: string): { title: string; value: string; onValue: (text: string) => void } => ({
    title: heading,
    value: parts.get(heading) ?? '',
    onValue: (text) => setTyped({ isSum, parts: new Map(parts).set(heading, text) }),
  });
  return (
    <Proposal desk={desk} title="A score from columns" changes={changes} onTaken={() => setTyped(undefined)}>
      <Choice
        title="The score is"
        value={isSum ? 'sum' : 'product'}
        onValue={(kind) => setTyped({ isSum: kind === 'sum', parts: new Map() })}
        options={[
          ['sum', 'a sum, with a weight for each column'],
          ['product', 'a product of columns'],
        ]}
      />
      <div class="pairs">
        {headings.map((heading) =>
          isSum ? (
            <Entry {...field(heading)} hints={{ ...NUMBER, placeholder: 'not used' }} />
          ) : (
            <Choice {...field(heading)} options={OPERATIONS} />
          ),
        )}
      </div>
      <div class="line">
        <button disabled={used.length === 0}>Use it as the value</button>
        {given && (
          <button type="button" onClick={() => (set(withoutComputed(parameters, given)), setTyped(undefined))}>
            Remove the score
          </button>
        )}
      </div>
    </Proposal>
  );
}

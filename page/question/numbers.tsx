// The controls that write formulas, and give the computed column its role.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { folded } from '../../src/support/words.js';
import { amountsUnder, groupHeadingsOf, numberHeadingsOf, wordsOf } from '../parts/columns.js';
import type { Desk } from '../parts/desk.js';
import { Choice, Entry, type Option } from '../parts/fields.js';
import { onSubmit } from '../parts/forms.js';
import { plainHeading } from '../parts/words.js';
import {
  formulaOf,
  minimizedIn,
  numbersIn,
  sentenceOf,
  switchOf,
  usableHeading,
  withComputed,
} from '../state/index.js';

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
    (heading) => !amountsUnder(read, heading) && !formulaOf(parameters, heading),
  );
  const heading = chosen.heading ?? headings.find((own) => [own, headingFor(own)].includes(start.heading!)) ?? '';
  const computed = headingFor(heading);
  const roles = (['sizeColumn', 'profitColumn'] as const).filter((role) => parameters[role] === computed);
  const use = chosen.use ?? roles[0] ?? start.use ?? '';

  const given = numbersIn(formulaOf(parameters, computed));
  const numberOf = (word: string): string =>
    typed.get(word) ?? given.find(([own]) => folded(own) === folded(word))?.[1] ?? '';
  const inTable = wordsOf(read).get(heading) ?? [];
  // A word that this file lacks keeps its number, for the next file.
  const words = [
    ...inTable,
    ...given.map(([word]) => word).filter((word) => !inTable.some((own) => folded(own) === folded(word))),
  ];
  const save = (): void => {
    const numbers = words.filter(numberOf).map((word): [string, string] => [word, `${Number(numberOf(word))}`]);
    if (numbers.length === 0) return desk.notify('Give the words their numbers first.');
    const freed = Object.fromEntries(roles.map((role) => [role, undefined]));
    set({
      column: withComputed(parameters, computed, switchOf(heading, numbers)),
      ...freed,
      ...(use && { [use]: computed }),
    });
    setTyped(new Map());
  };
  return (
    <form class="stack" aria-label="Numbers for words" onSubmit={onSubmit(save)}>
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

export function Score({ desk }: { desk: Desk }): JSX.Element {
  const [isSum, setIsSum] = useState(true);
  const [parts, setParts] = useState(new Map<string, string>());
  const headings = numberHeadingsOf(desk).filter((heading) => heading !== SCORE);
  const used = headings.filter((heading) => parts.get(heading));
  const formula = isSum
    ? used
        .map((heading) => `${Number(parts.get(heading))}*[${heading}]`)
        .join('+')
        .replaceAll('+-', '-')
    : `1${used.map((heading) => `${parts.get(heading)}[${heading}]`).join('')}`.replace(/^1\*/, '');
  // The score goes last, since it may use columns that were computed after it was first made.
  const others = { column: desk.parameters.column?.filter((own) => !own.startsWith(`${SCORE}:`)) };
  const save = (): void => desk.set({ column: withComputed(others, SCORE, formula), profitColumn: SCORE });
  const field = (heading: string): { title: string; value: string; onValue: (text: string) => void } => ({
    title: heading,
    value: parts.get(heading) ?? '',
    onValue: (text) => setParts(new Map(parts).set(heading, text)),
  });
  return (
    <form class="stack" aria-label="A score from columns" onSubmit={onSubmit(save)}>
      <Choice
        title="The score is"
        value={isSum ? 'sum' : 'product'}
        onValue={(kind) => (setIsSum(kind === 'sum'), setParts(new Map()))}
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
      {used.length > 0 && <code>{formula}</code>}
      <button disabled={used.length === 0}>Use it as the value</button>
    </form>
  );
}

/** The value becomes the negative of the cost, and what is to be reached becomes a floor. */
export function Cheapest({ desk }: { desk: Desk }): JSX.Element {
  const { read, parameters, set } = desk;
  const [chosen, choose] = useState<{ cost?: string; measure?: string }>({});
  const [amount, setAmount] = useState('');
  const headings = numberHeadingsOf(desk).filter((heading) => !minimizedIn(parameters, heading));
  const { size, profit } = read?.reading?.columns ?? {};
  const cost = chosen.cost ?? minimizedIn(parameters, profit) ?? size ?? headings[0];
  const measure =
    chosen.measure ??
    headings.find((heading) => heading === profit) ??
    headings.find((heading) => heading !== cost) ??
    '';
  if (!cost) return <small>No column has numbers.</small>;
  const save = (): void => {
    const heading = `Minus ${usableHeading(plainHeading(cost))}`;
    const floorOf = (amount: string): string => sentenceOf({ side: 'at least', amount, measure });
    const isFloor = (sentence: string): boolean =>
      sentence === floorOf(sentence.replace(/^at least (.+?) (\[.*|items)$/, '$1'));
    set({
      column: withComputed(parameters, heading, `-[${cost}]`),
      profitColumn: heading,
      objective: undefined,
      limit: [...(parameters.limit ?? []).filter((sentence) => !isFloor(sentence)), floorOf(amount.trim())],
    });
    choose({ cost, measure });
  };
  return (
    <form class="stack" aria-label="The cheapest plan" onSubmit={onSubmit(save)}>
      <Choice title="Spend the least" value={cost} onValue={(cost) => choose({ ...chosen, cost })} options={headings} />
      <div class="pairs">
        <Entry title="to reach" value={amount} onValue={setAmount} hints={{ required: true }} />
        <Choice
          title="in"
          value={measure}
          onValue={(measure) => choose({ ...chosen, measure })}
          options={[...headings, ['', 'items']]}
        />
      </div>
      <button>Find the cheapest</button>
    </form>
  );
}

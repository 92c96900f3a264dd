// The controls that write limit sentences.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { folded } from '../../src/support/words.js';
import { groupHeadingsOf, numberHeadingsOf, wordsOf } from '../parts/columns.js';
import type { Desk } from '../parts/desk.js';
import { Chips, Choice, Entry, Fold, Tick, type Option } from '../parts/fields.js';
import { onSubmit } from '../parts/forms.js';
import { sentenceOf, teamCapacityIn, type LimitParts } from '../state/index.js';
import { Typed } from './setting.js';

export function Limits({ desk }: { desk: Desk }): JSX.Element {
  const sentences = desk.parameters.limit ?? [];
  const add = (sentence: string): void => desk.set({ limit: [...new Set([...sentences, sentence])] });
  return (
    <>
      <Chips entries={sentences} onEntries={(limit) => desk.set({ limit })} />
      <Fold title="A capacity for each team">
        <TeamCapacities desk={desk} />
      </Fold>
      <Fold title="A budget, a count or a share">
        <AnyLimit desk={desk} onSentence={add} />
      </Fold>
      <Fold title="A limit in words">
        <Typed name="limit" onEntry={add} />
      </Fold>
    </>
  );
}

function measuresOf(desk: Desk): Option[] {
  return [...numberHeadingsOf(desk), ['', 'items']];
}

/** It starts from the capacities that the teams have, and its button replaces those, whether or not they were for each period. */
export function TeamCapacities({ desk }: { desk: Desk }): JSX.Element {
  const { read, parameters, set } = desk;
  const [chosen, choose] = useState<Partial<LimitParts>>({});
  const [typed, setTyped] = useState(new Map<string, string>());
  const sentences = parameters.limit ?? [];
  const [first] = sentences.flatMap((sentence) => teamCapacityIn(sentence) ?? []);
  const headings = groupHeadingsOf(read);
  const by = chosen.by ?? first?.by ?? headings.find((heading) => /team/i.test(heading)) ?? headings[0];
  const measure = chosen.measure ?? (first ? first.measure : read?.reading?.columns.size) ?? '';
  const isInEachPeriod = parameters.period !== undefined && (chosen.isInEachPeriod ?? first?.isInEachPeriod ?? true);
  if (!by) return <small>No column has a few words, such as the names of teams.</small>;

  const isOwn = (limit?: LimitParts): limit is LimitParts => limit?.by === by && (limit.measure ?? '') === measure;
  const given = new Map(
    sentences
      .map(teamCapacityIn)
      .filter(isOwn)
      .map(({ word, amount }) => [folded(word!), amount]),
  );
  const words = wordsOf(read).get(by) ?? [];
  const amountOf = (word: string): string => typed.get(word) ?? given.get(folded(word)) ?? '';
  const save = (): void => {
    const own = words
      .filter((word) => amountOf(word).trim())
      .map((word) => sentenceOf({ side: 'at most', amount: amountOf(word).trim(), measure, by, word, isInEachPeriod }));
    set({ limit: [...sentences.filter((sentence) => !isOwn(teamCapacityIn(sentence))), ...own] });
    choose({ by, measure, isInEachPeriod });
    setTyped(new Map());
  };
  return (
    <form class="stack" onSubmit={onSubmit(save)}>
      <div class="pairs">
        <Choice title="Teams are under" value={by} onValue={(by) => choose({ ...chosen, by })} options={headings} />
        <Choice
          title="Their capacity is in"
          value={measure}
          onValue={(measure) => choose({ ...chosen, measure })}
          options={measuresOf(desk)}
        />
        {words.map((word) => (
          <Entry
            key={word}
            title={word}
            value={amountOf(word)}
            onValue={(text) => setTyped(new Map(typed).set(word, text))}
            hints={{ placeholder: 'no limit' }}
          />
        ))}
      </div>
      {parameters.period && (
        <Tick
          title="In each period"
          value={isInEachPeriod}
          onValue={(isInEachPeriod) => choose({ ...chosen, isInEachPeriod })}
        />
      )}
      <button>Set the capacities</button>
    </form>
  );
}

function AnyLimit({ desk, onSentence }: { desk: Desk; onSentence: (sentence: string) => void }): JSX.Element {
  const [chosen, choose] = useState<LimitParts>({ side: 'at most', amount: '', measure: '', by: '' });
  const change = (parts: Partial<LimitParts>): void => choose({ ...chosen, ...parts });
  const { side, amount, measure, by, word } = chosen;
  const hasPeriods = desk.parameters.period !== undefined;
  const limit = {
    ...chosen,
    isShare: Boolean(by) && chosen.isShare,
    isInEachPeriod: hasPeriods && chosen.isInEachPeriod,
  };
  const sentence = sentenceOf({ ...limit, amount: amount.trim() || '…' });
  return (
    <form class="stack" onSubmit={onSubmit(() => onSentence(sentence))}>
      <div class="pairs">
        <Choice
          title="The plan has"
          value={side}
          onValue={(side) => change({ side })}
          options={['at most', 'at least', 'exactly']}
        />
        <Entry title="Amount" value={amount} onValue={(amount) => change({ amount })} hints={{ required: true }} />
        <Choice title="Of" value={measure!} onValue={(measure) => change({ measure })} options={measuresOf(desk)} />
        <Choice
          title="By column"
          value={by!}
          onValue={(by) => change({ by, word: undefined })}
          options={[['', 'none: in all'], ...groupHeadingsOf(desk.read)]}
        />
        {by && (
          <Choice
            title="For"
            value={word ?? ''}
            onValue={(word) => change({ word: word || undefined })}
            options={[['', 'each word'], ...(wordsOf(desk.read).get(by) ?? [])]}
          />
        )}
      </div>
      {by && (
        <Tick
          title="As a percentage of the plan’s total"
          value={limit.isShare ?? false}
          onValue={(isShare) => change({ isShare })}
        />
      )}
      {hasPeriods && (
        <Tick
          title="In each period"
          value={limit.isInEachPeriod ?? false}
          onValue={(isInEachPeriod) => change({ isInEachPeriod })}
        />
      )}
      <code>{sentence}</code>
      <button>Add the limit</button>
    </form>
  );
}

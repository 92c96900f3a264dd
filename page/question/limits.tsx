// The limits that are in force, and the controls that add one.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { groupHeadingsOf, numberHeadingsOf, wordsOf } from '../parts/columns.js';
import type { Desk } from '../parts/desk.js';
import { Chips, Choice, Entry, Fold, Tick, type Chip, type Option } from '../parts/fields.js';
import { asking, askingFor, periodsIn, sentenceOf, type LimitParts } from '../state/index.js';
import { describeEasing, describeLimit } from '../words/limits.js';
import { Proposal } from './proposal.js';
import { applies, Typed } from './setting.js';
import { TeamCapacities } from './teams.js';

const EACH_PERIOD = '\0';

export function Limits({ desk }: { desk: Desk }): JSX.Element {
  const { read, parameters, question, clash, set, apply } = desk;
  const [{ limit: sentences = [] }, { easings = [] }] = [parameters, question];
  const chips = sentences.map((text, place): Chip => {
    const limit = read?.stated?.limits.find((own) => own.text === text);
    return {
      text: limit ? describeLimit(limit) : text,
      isCode: !limit,
      isClashing: clash.some(({ sentence }) => sentence === text),
      onRemove: () => set({ limit: sentences.toSpliced(place, 1) }),
    };
  });
  const allowed = easings.map((easing, place): Chip => ({
    text: `Allowed: ${read ? describeEasing(read, easing) : easing.by}`,
    onRemove: () => apply(asking({ easings: easings.toSpliced(place, 1) })),
  }));
  return (
    <>
      <Chips chips={[...chips, ...allowed]} />
      {applies('limit', desk) && (
        <>
          <Fold title="A capacity for each team">
            <TeamCapacities desk={desk} />
          </Fold>
          <Fold title="A budget, a count or a share">
            <AnyLimit desk={desk} />
          </Fold>
          <Fold title="A limit in words">
            <Typed name="limit" desk={desk} />
          </Fold>
        </>
      )}
    </>
  );
}

function AnyLimit({ desk }: { desk: Desk }): JSX.Element {
  const { read, parameters } = desk;
  const [chosen, choose] = useState({
    side: 'at most',
    amount: '',
    measure: '',
    by: '',
    word: '',
    period: '',
    isShare: false,
  });
  const field = (
    name: Exclude<keyof typeof chosen, 'isShare'>,
  ): { value: string; onValue: (text: string) => void } => ({
    value: chosen[name],
    onValue: (text) => choose({ ...chosen, ...(name === 'by' && { word: '' }), [name]: text }),
  });
  const { side, measure, by, word } = chosen;
  const periods = periodsIn(read?.stated, parameters).map(({ name }) => name);
  const typed = chosen.amount.trim() || '…';
  const isShare = Boolean(by) && (chosen.isShare || typed.includes('/'));
  const limit: LimitParts = {
    side: side as LimitParts['side'],
    amount: isShare && !/[/%]/.test(typed) ? `${typed}%` : typed,
    shareOf: isShare ? 'plan' : undefined,
    measure,
    ...(by && (word ? { where: askingFor(by, word) } : { per: [by] })),
    ...(periods.length > 0 &&
      chosen.period &&
      (chosen.period === EACH_PERIOD ? { except: [] } : { periods: [chosen.period] })),
  };
  const whens: Option[] = [['', 'the whole plan'], [EACH_PERIOD, 'each period'], ...periods];
  return (
    <Proposal desk={desk} changes={() => ({ limit: [...new Set([...(parameters.limit ?? []), sentenceOf(limit)])] })}>
      <div class="pairs">
        <Choice title="The plan has" {...field('side')} options={['at most', 'at least', 'exactly']} />
        <Entry title="Amount" {...field('amount')} hints={{ required: true }} />
        <Choice title="Of" {...field('measure')} options={[...numberHeadingsOf(desk), ['', 'items']]} />
        <Choice title="By column" {...field('by')} options={[['', 'none: in all'], ...groupHeadingsOf(read)]} />
        {by && (
          <Choice title="For" {...field('word')} options={[['', 'each word'], ...(wordsOf(read).get(by) ?? [])]} />
        )}
        {periods.length > 0 && <Choice title="It holds for" {...field('period')} options={whens} />}
      </div>
      {by && (
        <Tick
          title="As a share of the plan’s total, such as 40% or 1/3"
          value={isShare}
          onValue={(isShare) => choose({ ...chosen, isShare })}
        />
      )}
      <small>{describeLimit(limit)}.</small>
      <button>Add the limit</button>
    </Proposal>
  );
}

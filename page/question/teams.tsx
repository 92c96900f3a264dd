// A capacity for each word of a column, which may differ in single periods.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { StatedLimit } from '../../src/generated/types.js';
import { isSameText } from '../../src/support/words.js';
import { groupHeadingsOf, numberHeadingsOf, wordsOf } from '../parts/columns.js';
import type { Desk } from '../parts/desk.js';
import { Choice, Entry, Tick } from '../parts/fields.js';
import { askingFor, periodsIn, sentenceOf, type Read, type Settings } from '../state/index.js';
import { TITLES } from '../words/titles.js';
import { Proposal } from './proposal.js';

/** A limit that gives one word of a column a capacity, or each of them. */
type Capacity = StatedLimit & { readonly by: string };

export function capacitiesIn(read: Read | undefined): Capacity[] {
  return (read?.stated?.limits ?? []).flatMap((limit) => {
    const { side, shareOf, per, where } = limit;
    const by = where ? per.length === 0 && where.column : per.length === 1 && per[0];
    return side === 'at most' && !shareOf && by ? { ...limit, by } : [];
  });
}

/** It starts from the capacities that the teams have, and its button replaces those, whether or not they were for each period. */
export function TeamCapacities({ desk }: { desk: Desk }): JSX.Element {
  const { read, parameters, set } = desk;
  const [chosen, choose] = useState<{ by?: string; measure?: string; isInEachPeriod?: boolean; period?: string }>({});
  const [typed, setTyped] = useState(new Map<string, string>());
  const [all, headings] = [capacitiesIn(read), groupHeadingsOf(read)];
  const first = all.find(({ measure }) => measure) ?? all.at(0);
  const by = chosen.by ?? first?.by ?? headings.find((heading) => /team/i.test(heading)) ?? headings[0];
  const measure = chosen.measure ?? (first ? first.measure : read?.reading?.columns.size) ?? '';
  const periods = periodsIn(read?.stated, parameters).map(({ name }) => name);
  const isInEachPeriod = periods.length > 0 && (chosen.isInEachPeriod ?? (!first || first.periods !== undefined));
  const period = isInEachPeriod && periods.includes(chosen.period!) ? chosen.period! : '';
  if (!by) return <small>No column has a few words, such as the names of teams.</small>;

  const given = all.filter((limit) => isSameText(limit.by, by) && isSameText(limit.measure ?? '', measure));
  const words = wordsOf(read).get(by) ?? [];
  /** With no period, it is the usual one. */
  const amountOf = (word: string, own: string): string =>
    typed.get(`${own}\n${word}`) ??
    given.findLast(
      ({ where, periods, except }) =>
        (!where || isSameText(where.word!, word)) && (periods && !except ? periods.includes(own) : own === ''),
    )?.amount ??
    '';
  const sentencesFor = (word: string): string[] => {
    const limit = { side: 'at most', measure, where: askingFor(by, word) } as const;
    const [usual, except] = [
      amountOf(word, '').trim(),
      isInEachPeriod ? periods.filter((own) => amountOf(word, own).trim()) : undefined,
    ];
    return [
      ...(usual && except?.length !== periods.length ? [sentenceOf({ ...limit, amount: usual, except })] : []),
      ...(except ?? []).map((own) => sentenceOf({ ...limit, amount: amountOf(word, own).trim(), periods: [own] })),
    ];
  };
  const changes = (): Settings => ({
    limit: [
      ...(parameters.limit ?? []).filter((text) => !given.some((own) => own.text === text)),
      ...words.flatMap(sentencesFor),
    ],
  });
  return (
    <Proposal
      desk={desk}
      changes={changes}
      onTaken={() => (choose({ by, measure, isInEachPeriod, period }), setTyped(new Map()))}
    >
      <div class="pairs">
        <Choice title="Teams are under" value={by} onValue={(by) => choose({ ...chosen, by })} options={headings} />
        <Choice
          title="Capacity is in"
          value={measure}
          onValue={(measure) => choose({ ...chosen, measure })}
          options={[...numberHeadingsOf(desk), ['', 'items']]}
        />
      </div>
      <Tick
        title="A cell may name several teams, of which one does it"
        value={parameters.modeColumn === by}
        onValue={(isOn) => set({ modeColumn: isOn ? by : undefined })}
      />
      {periods.length > 0 && (
        <Tick
          title="In each period"
          value={isInEachPeriod}
          onValue={(isInEachPeriod) => choose({ ...chosen, isInEachPeriod })}
        />
      )}
      {isInEachPeriod && (
        <>
          <Tick
            title={TITLES.spread}
            value={parameters.spread === 'true'}
            onValue={(isOn) => set({ spread: isOn ? 'true' : undefined })}
          />
          <Choice
            title="These capacities are"
            value={period}
            onValue={(period) => choose({ ...chosen, period })}
            options={[['', 'the usual ones'], ...periods.map((name) => [name, `for ${name} alone`] as const)]}
          />
        </>
      )}
      <div class="pairs">
        {words.map((word) => (
          <Entry
            key={word}
            title={word}
            value={amountOf(word, period)}
            onValue={(text) => setTyped(new Map(typed).set(`${period}\n${word}`, text))}
            hints={{ placeholder: amountOf(word, '') || 'no limit' }}
          />
        ))}
      </div>
      <button>Set the capacities</button>
    </Proposal>
  );
}

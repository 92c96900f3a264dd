// What the planner wants most and what next, and how much of that a steady plan may cost.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { numberHeadingsOf } from '../parts/columns.js';
import type { Desk } from '../parts/desk.js';
import { Choice, Entry, Fold, type Option } from '../parts/fields.js';
import { onFirstClick } from '../parts/forms.js';
import {
  asking,
  askingFor,
  AT_ANY_COST,
  computedUnder,
  goalsOf,
  mainGoalOf,
  negatedIn,
  sentenceOf,
  USUAL_STEADINESS,
  withoutComputed,
  type Settings,
} from '../state/index.js';
import { describeGoal } from '../words/limits.js';
import { goalMeasuresOf } from '../words/measures.js';
import { Proposal } from './proposal.js';
import { applies, Typed, WordChoice } from './setting.js';

const STEADINESSES: Option[] = [
  ['0', 'nothing'],
  ...['0.5', '1', '2', '5', '10'].map((percent): Option => [percent, `up to ${percent}%`]),
  [`${AT_ANY_COST}`, 'any amount'],
];

/** The goals' sentences, with the value at the end unless one has it. */
function sentencesOf({ read, parameters: { goal = [] } }: Desk): { sentences: string[]; ofValue: string } {
  const heading = read?.reading?.columns.profit;
  const ofValue = heading ? `most [${heading}]` : 'most items';
  const isImplied =
    read?.request && goalsOf(read).length > (read.request.goals?.length ?? 0) && !goal.includes(ofValue);
  return { sentences: isImplied ? [...goal, ofValue] : goal, ofValue };
}

/** A value that comes last is implied, and so follows the value column when that changes. */
function withGoals(desk: Desk, sentences: string[]): Settings {
  const unique = [...new Set(sentences)];
  return { goal: unique.at(-1) === sentencesOf(desk).ofValue ? unique.slice(0, -1) : unique };
}

function mustHaveCount({ read }: Desk): number {
  return [...(read?.stated?.goals ?? []), { where: undefined }].findIndex(({ where }) => !where);
}

export function Goals({ desk }: { desk: Desk }): JSX.Element {
  const { read, question, parameters, set, apply } = desk;
  const { sentences } = sentencesOf(desk);
  const { steadiness = USUAL_STEADINESS } = question;
  const [main, measures] = read?.request ? [mainGoalOf(read), goalMeasuresOf(read)] : [0, []];
  const isTable = applies('goal', desk);
  const titleAt = (place: number): string => {
    const stated = read?.stated?.goals.find(({ text }) => text === sentences[place]);
    const [goal, measure] = [read && goalsOf(read).at(place), measures.at(place)];
    if (stated ?? !measure) return stated ? describeGoal(stated) : sentences[place];
    return `${Boolean(goal!.maximize) === measure.sign > 0 ? 'Most' : 'Least'} ${measure.name}`;
  };
  const rows = (isTable ? sentences : measures).map((_, place) => (
    <li>
      <span>{titleAt(place)}</span>
      {isTable && place > 0 && (
        <button
          aria-label={`Put ${titleAt(place)} earlier`}
          onClick={() =>
            set(withGoals(desk, sentences.toSpliced(place - 1, 2, sentences[place], sentences[place - 1])))
          }
        >
          ↑
        </button>
      )}
      {parameters.goal?.includes(sentences[place]) && (
        <button
          aria-label={`Remove ${titleAt(place)}`}
          onClick={onFirstClick(() => set(withGoals(desk, sentences.toSpliced(place, 1))))}
        >
          ×
        </button>
      )}
    </li>
  ));
  const changes = (
    <li>
      <span>Fewest changes</span>
    </li>
  );
  const addMustHaves = (heading: string, word: string): void =>
    set(
      withGoals(
        desk,
        sentences.toSpliced(mustHaveCount(desk), 0, `most items where ${askingFor(heading, word).formula}`),
      ),
    );
  return (
    <>
      <ol class="chips goals" aria-label="The goals, in order">
        {rows.toSpliced(steadiness === 0 ? rows.length : main + Number(steadiness < AT_ANY_COST), 0, changes)}
      </ol>
      <Choice
        title="Fewer changes may cost"
        value={`${steadiness}`}
        onValue={(text) => apply(asking({ steadiness: Number(text) }))}
        options={STEADINESSES}
      />
      {isTable && (
        <>
          <Fold title="Must-haves first">
            <WordChoice desk={desk} onWord={addMustHaves} />
          </Fold>
          <Fold title="The cheapest plan that reaches…">
            <Cheapest desk={desk} />
          </Fold>
          <Fold title="Another goal">
            <AnyGoal desk={desk} />
            <Typed name="goal" desk={desk} />
          </Fold>
        </>
      )}
    </>
  );
}

function AnyGoal({ desk }: { desk: Desk }): JSX.Element {
  const headings = numberHeadingsOf(desk);
  const [way, setWay] = useState('least');
  const [heading, setHeading] = useState(desk.read?.reading?.columns.size ?? headings.at(0) ?? '');
  const sentence = `${way} ${heading ? `[${heading}]` : 'items'}`;
  return (
    <Proposal desk={desk} changes={() => withGoals(desk, [...sentencesOf(desk).sentences, sentence])}>
      <div class="pairs">
        <Choice title="Then get the" value={way} onValue={setWay} options={['most', 'least']} />
        <Choice title="of" value={heading} onValue={setHeading} options={[...headings, ['', 'items']]} />
      </div>
      <button>Add the goal</button>
    </Proposal>
  );
}

/** The cost becomes the main goal, and what is to be reached becomes a floor. It starts from those that are in force. */
function Cheapest({ desk }: { desk: Desk }): JSX.Element {
  const { read, parameters, set } = desk;
  const [chosen, choose] = useState<{ cost?: string; measure?: string; amount?: string }>({});
  const { size, profit } = read?.reading?.columns ?? {};
  const [computed, goal] = [computedUnder(read, profit), read?.stated?.goals.at(mustHaveCount(desk))];
  const given = goal?.direction === 'minimize' ? goal.measure : negatedIn(computed);
  const floors = (read?.stated?.limits ?? []).filter(
    ({ side, per, where, periods, shareOf }) =>
      side === 'at least' && per.length === 0 && !where && !periods && !shareOf,
  );
  const floor = given ? floors.at(-1) : undefined;
  const headings = numberHeadingsOf(desk).filter((heading) => !negatedIn(computedUnder(read, heading)));
  const cost = chosen.cost ?? given ?? size ?? headings[0];
  const usual = headings.find((heading) => heading === profit) ?? headings.find((heading) => heading !== cost);
  const measure = chosen.measure ?? (floor ? floor.measure : usual) ?? '';
  const amount = chosen.amount ?? floor?.amount ?? '';
  if (!cost) return <small>No column has numbers.</small>;

  const goals = (parameters.goal ?? []).filter((text) => !given || text !== goal?.text);
  const limitsWithout = (...replaced: (typeof floor)[]): string[] =>
    (parameters.limit ?? []).filter((text) => !replaced.some((own) => own?.text === text));
  const removal = {
    ...(negatedIn(computed) && withoutComputed(parameters, computed!)),
    goal: goals,
    limit: limitsWithout(floor),
  };
  const changes = (): Settings => ({
    ...removal,
    goal: [...new Set(goals.toSpliced(mustHaveCount(desk), 0, `least [${cost}]`))],
    limit: [
      ...limitsWithout(floor, ...floors.filter((own) => (own.measure ?? '') === measure)),
      sentenceOf({ side: 'at least', amount: amount.trim(), measure }),
    ],
  });
  return (
    <Proposal desk={desk} title="The cheapest plan" changes={changes} onTaken={() => choose({})}>
      <Choice title="Spend the least" value={cost} onValue={(cost) => choose({ ...chosen, cost })} options={headings} />
      <div class="pairs">
        <Entry
          title="to reach"
          value={amount}
          onValue={(amount) => choose({ ...chosen, amount })}
          hints={{ required: true }}
        />
        <Choice
          title="in"
          value={measure}
          onValue={(measure) => choose({ ...chosen, measure })}
          options={[...headings, ['', 'items']]}
        />
      </div>
      <div class="line">
        <button>Find the cheapest</button>
        {given && (
          <button type="button" onClick={() => (set(removal), choose({}))}>
            Back to the most value
          </button>
        )}
      </div>
    </Proposal>
  );
}

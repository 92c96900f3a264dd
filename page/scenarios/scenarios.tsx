// Questions that were kept under a name. Each has its own plan, which follows the table as steadily as the open one.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { without } from '../../src/support/changes.js';
import { usageOf } from '../../src/support/usage.js';
import type { Desk } from '../parts/desk.js';
import { Choice, Entry, type Option } from '../parts/fields.js';
import { onFirstClick, onSubmit } from '../parts/forms.js';
import { Gauges } from '../parts/gauges.js';
import { useOutcome, type Outcome } from '../service/use-outcome.js';
import { discarding, hasLimit, keeping, resuming } from '../state/index.js';
import { describeAmount, valueOf } from '../words/measures.js';
import { describeQuestion } from '../words/question.js';
import { Changes } from '../workspace/changes.js';
import { Refused } from '../workspace/messages.js';
import { Summary } from '../workspace/summary.js';

export function Scenarios({ desk }: { desk: Desk }): JSX.Element {
  const { scenarios } = desk.plan;
  const [name, setName] = useState('');
  const keep = (): void => (desk.apply(keeping(name.trim())), setName(''));
  const isTaken = scenarios.some((scenario) => scenario.name === name.trim());
  return (
    <>
      <form class="line controls" onSubmit={onSubmit(keep)}>
        <Entry
          isBare
          title="Name of the scenario"
          value={name}
          onValue={setName}
          hints={{ required: true, pattern: '.*\\S.*', maxLength: 100, placeholder: 'Name of the scenario' }}
        />
        <button>{isTaken ? 'Replace that scenario' : 'Keep this plan'}</button>
      </form>
      <ul class="scenarios">
        {scenarios.map(({ name, ...draft }) => (
          <li class="line spread">
            <strong>{name}</strong>
            <span class="line">
              <button aria-label={`Work on ${name}`} onClick={() => desk.apply(resuming(draft))}>
                Work on it
              </button>
              <button aria-label={`Delete ${name}`} onClick={onFirstClick(() => desk.apply(discarding(name)))}>
                Delete
              </button>
            </span>
          </li>
        ))}
      </ul>
      {scenarios.length > 0 ? (
        <Comparison desk={desk} />
      ) : (
        <p>Keep this plan under a name. Then change a setting or a pin, and see the two side by side here.</p>
      )}
    </>
  );
}

function Comparison({ desk }: { desk: Desk }): JSX.Element {
  const { api, plan } = desk;
  const chosen = [plan.view?.comparison?.at(0), plan.view?.comparison?.at(1) ?? ''];
  const isKnown = (name?: string): boolean => name === '' || plan.scenarios.some((scenario) => scenario.name === name);
  const names = chosen.map((name, side) => (isKnown(name) ? name! : side === 0 ? plan.scenarios.at(-1)!.name : ''));
  const outcomes = names.map((name): Outcome => {
    const scenario = plan.scenarios.find((own) => own.name === name);
    const isOpen = !scenario || (scenario.question === plan.question && scenario.shown === plan.shown);
    const own = useOutcome(api, plan, isOpen ? undefined : scenario);
    return isOpen ? desk : own;
  });
  const options: Option[] = [['', 'The plan as it is now'], ...plan.scenarios.map(({ name }) => name)];
  const [from, to] = outcomes.map(({ planned, isStale }) =>
    planned?.answer.selected && !isStale ? planned : undefined,
  );
  return (
    <>
      <div class="sides">
        {outcomes.map((outcome, side) => (
          <section aria-label={side === 0 ? 'The first plan' : 'The second plan'}>
            <Choice
              title={side === 0 ? 'Compare' : 'with'}
              value={names[side]}
              onValue={(name) => desk.remember({ comparison: names.with(side, name) })}
              options={options}
            />
            <Side outcome={outcome} other={outcomes[1 - side].planned} />
          </section>
        ))}
      </div>
      {from && to && (
        <section class="changes" aria-label="From the first to the second">
          <h3>From the first to the second</h3>
          <Changes from={from} to={to} />
        </section>
      )}
    </>
  );
}

function Side({ outcome, other }: { outcome: Outcome; other: Outcome['planned'] }): JSX.Element {
  const { planned, problem, read } = outcome;
  if (problem) return <Refused problem={problem} retry={outcome.retry} />;
  if (!planned)
    return (
      <p role="status">{read?.request && !hasLimit(read.request) ? 'It has no capacity and no limit.' : 'Planning…'}</p>
    );
  const usages = usageOf(planned.request, planned.answer);
  return (
    <>
      <Summary outcome={outcome} />
      <ul class="remark">
        {without(
          describeQuestion(planned.read, planned.question),
          other ? describeQuestion(other.read, other.question) : [],
        ).map((line) => (
          <li>{line}</li>
        ))}
      </ul>
      {planned.answer.periods?.map(({ name, profit }) => (
        <>
          <h3>
            {name} <small>{describeAmount(valueOf(planned.read), profit)}</small>
          </h3>
          <Gauges read={planned.read} usages={usages.filter(({ period }) => period === `${name}`)} />
        </>
      ))}
    </>
  );
}

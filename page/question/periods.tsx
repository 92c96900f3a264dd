import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Desk } from '../parts/desk.js';
import { Choice, Entry, Fold, TextField } from '../parts/fields.js';
import { onFirstClick, onSubmit } from '../parts/forms.js';
import {
  asking,
  isForPeriods,
  periodsIn,
  periodText,
  setting,
  together,
  type Settings,
  type TypedPeriod,
} from '../state/index.js';
import { applies, Setting, type Name } from './setting.js';

const MOST_PERIODS = 100;
const KINDS = [
  ['Sprint ', 'sprints'],
  ['Month ', 'months'],
  ['Q', 'quarters'],
  ['Year ', 'years'],
  ['Period ', 'periods'],
] as const;
const OF_PERIODS: Name[] = ['periodCapacity', 'discount', 'lag', 'carryOver'];

/** "Sprint 4" after "Sprint 3", and "2028" after "2027". */
function nameAfter(periods: TypedPeriod[]): string {
  let { name } = periods.at(-1)!;
  while (periods.some((period) => period.name === name))
    name = /\d$/.test(name) ? name.replace(/\d{1,9}$/, (number) => `${Number(number) + 1}`) : `${name} 2`;
  return name;
}

export function Periods({ desk }: { desk: Desk }): JSX.Element {
  const { parameters, question, apply, set } = desk;
  const periods = periodsIn(parameters);
  const hasPeriods = periods.length > 0 || desk.read?.request?.periods !== undefined;
  const setPeriods = (changed: TypedPeriod[]): void => set({ period: changed.map(periodText) });
  const rename = (place: number, text: string): void => {
    const name = text.replaceAll(':', '').trim() || periods[place].name;
    const pins = question.pins.map((pin) => (pin.period === periods[place].name ? { ...pin, period: name } : pin));
    apply(
      together(setting({ period: periods.with(place, { ...periods[place], name }).map(periodText) }), asking({ pins })),
    );
  };
  const clear = (): void => {
    const idle: Settings = Object.fromEntries(
      [...OF_PERIODS, 'period', 'earliestColumn', 'latestColumn'].map((name) => [name, undefined]),
    );
    set({ ...idle, limit: parameters.limit?.filter((sentence) => !isForPeriods(sentence)) });
  };
  return (
    <>
      {periods.length === 0 && applies('period', desk) && <FirstPeriods onPeriods={setPeriods} />}
      {!hasPeriods && !applies('period', desk) && <small>The request has no periods.</small>}
      {periods.length > 0 && (
        <Fold title={periods.length > 1 ? `${periods[0].name} to ${periods.at(-1)!.name}` : periods[0].name}>
          {periods.map(({ name, capacity }, place) => (
            <div class="line">
              <TextField
                isBare
                title={`Name of period ${place + 1}`}
                value={name}
                onValue={(text) => rename(place, text)}
              />
              <TextField
                isBare
                title={`Capacity of ${name}`}
                placeholder={parameters.periodCapacity ?? 'capacity'}
                value={capacity}
                onValue={(text) => setPeriods(periods.with(place, { name, capacity: text }))}
              />
              <button
                aria-label={`Remove ${name}`}
                onClick={onFirstClick(() => (periods.length > 1 ? setPeriods(periods.toSpliced(place, 1)) : clear()))}
              >
                ×
              </button>
            </div>
          ))}
          <div class="line">
            <button onClick={() => setPeriods([...periods, { name: nameAfter(periods), capacity: '' }])}>
              Add a period
            </button>
            <button onClick={clear}>No periods</button>
          </div>
        </Fold>
      )}
      <div class="pairs">
        {OF_PERIODS.filter((name) => hasPeriods || parameters[name]).map((name) => (
          <Setting key={name} name={name} desk={desk} />
        ))}
      </div>
    </>
  );
}

function FirstPeriods({ onPeriods }: { onPeriods: (periods: TypedPeriod[]) => void }): JSX.Element {
  const [count, setCount] = useState('4');
  const [stem, setStem] = useState<string>(KINDS[0][0]);
  const create = (): void =>
    onPeriods(Array.from({ length: Number(count) }, (_, place) => ({ name: `${stem}${place + 1}`, capacity: '' })));
  return (
    <form class="line" onSubmit={onSubmit(create)}>
      <Entry
        isBare
        title="How many periods"
        value={count}
        onValue={setCount}
        hints={{ type: 'number', min: 1, max: MOST_PERIODS, required: true }}
      />
      <Choice isBare title="Kind of period" value={stem} onValue={setStem} options={KINDS} />
      <button>Plan them</button>
    </form>
  );
}

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Desk } from '../parts/desk.js';
import { Choice, Entry, Fold, TextField } from '../parts/fields.js';
import { onFirstClick, onSubmit } from '../parts/forms.js';
import { closingPeriods, periodsIn, withPeriods, type TypedPeriod } from '../state/index.js';
import { applies, Setting, type Name } from './setting.js';

const MOST_PERIODS = 100;
const KINDS = [
  ['Sprint ', 'sprints'],
  ['Month ', 'months'],
  ['Q', 'quarters'],
  ['Year ', 'years'],
  ['Period ', 'periods'],
] as const;
const USUAL: Name[] = ['periodCapacity', 'discount'];
const RARE: Name[] = ['lag', 'carryOver', 'spread', 'pastPeriod'];

/** "Sprint 4" after "Sprint 3", and "2028" after "2027". */
function nameAfter(periods: TypedPeriod[]): string {
  let { name } = periods.at(-1)!;
  while (periods.some((period) => period.name === name))
    name = /\d$/.test(name) ? name.replace(/\d{1,9}$/, (number) => `${Number(number) + 1}`) : `${name} 2`;
  return name;
}

export function Periods({ desk }: { desk: Desk }): JSX.Element {
  const { read, parameters, apply, notify } = desk;
  const periods = periodsIn(read?.stated, parameters);
  const hasPeriods = periods.length > 0 || read?.request?.periods !== undefined;
  const setPeriods = (changed: TypedPeriod[], renamed?: Map<string, string>): void =>
    apply(withPeriods(read?.stated, changed, renamed));
  const rename = (place: number, name: string): void => {
    if (periods.some((period) => period.name === name))
      notify(`There is a period “${name}” already. Choose another name.`);
    else if (name) setPeriods(periods.with(place, { ...periods[place], name }), new Map([[periods[place].name, name]]));
  };
  return (
    <>
      {periods.length === 0 && applies('period', desk) && <FirstPeriods onPeriods={setPeriods} />}
      {!hasPeriods && !applies('period', desk) && <small>The request has no periods.</small>}
      {periods.length > 0 && (
        <Fold title={periods.length > 1 ? `${periods[0].name} to ${periods.at(-1)!.name}` : periods[0].name}>
          {periods.map(({ name, capacity = '' }, place) => (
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
                onClick={onFirstClick(() => setPeriods(periods.toSpliced(place, 1)))}
              >
                ×
              </button>
            </div>
          ))}
          <div class="line">
            <button onClick={() => setPeriods([...periods, { name: nameAfter(periods) }])}>Add a period</button>
            {periods.length > 1 && (
              <button onClick={onFirstClick(() => apply(closingPeriods(read?.stated, 1)))}>
                {periods[0].name} is over
              </button>
            )}
            <button onClick={() => setPeriods([])}>No periods</button>
          </div>
          {RARE.map((name) => (
            <Setting key={name} name={name} desk={desk} />
          ))}
        </Fold>
      )}
      <div class="pairs">
        {(periods.length > 0 ? USUAL : [...USUAL, ...RARE])
          .filter((name) => hasPeriods || parameters[name])
          .map((name) => (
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
    onPeriods(Array.from({ length: Number(count) }, (_, place) => ({ name: `${stem}${place + 1}` })));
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

// A control for each parameter of the API, so that any remedy which a message names can be offered beside it.
import type { JSX } from 'preact';
import { schemas } from '../src/generated/schemas.js';
import type { Parameters } from './api.js';
import { onSubmit } from './forms.js';

export const ROLES = {
  id: 'Id',
  label: 'Label',
  size: 'Size',
  profit: 'Profit',
  needs: 'Needs',
  blocks: 'Is needed by',
  conflicts: 'Conflicts',
  group: 'Group',
  quantity: 'Quantity',
  parent: 'Is part of',
};

export const TITLES: Record<string, string | undefined> = {
  atMost: 'A column’s total is at most',
  atLeast: 'A column’s total is at least',
  limit: 'Limits in words',
  column: 'Computed columns',
  doneWhere: 'Rows that are done',
  includeWhere: 'Rows that must be in',
  excludeWhere: 'Rows that must be out',
  blankSize: 'An empty size means',
  blankProfit: 'An empty profit means',
  unknownNeeds: 'Needs outside the table',
  constraint: 'A chosen item needs',
  groupLimit: 'Most items of a group',
  sheet: 'Sheet',
  transpose: 'Items are in columns',
  summaries: 'Rows with parts are summaries',
  totalsRow: 'The last row is a total',
  decimalSeparator: 'Decimal mark',
  needsSeparator: 'Sign between needs',
  delimiter: 'Sign between cells',
  encoding: 'Text encoding',
  ...Object.fromEntries(Object.entries(ROLES).map(([role, title]) => [`${role}Column`, `${title} column`])),
};

const CHOICES: Record<string, string | undefined> = {
  'all-neighbors': 'all of its needs',
  'one-neighbor': 'one of its needs',
  forcing: 'nothing, but one end of each link is in',
  conflict: 'none of the linked items',
  met: 'count as met',
  exclude: 'rule the item out',
  true: 'yes',
  false: 'no',
};

const PLACEHOLDERS: Record<string, string | undefined> = {
  blankSize: 'a number, or exclude',
  blankProfit: 'a number, or exclude',
  limit: 'at most 20 [Points] per [Team]',
  column: 'Score:[Reach]*[Impact]',
};

const SCHEMAS: Record<string, { type: string; enum?: string[] }> = {
  ...schemas.InstanceParameters.properties,
  ...schemas.TableParameters.properties,
};

export interface Settings {
  readonly parameters: Parameters;
  readonly headings: string[];
  readonly sheets: string[];
  readonly change: (changes: Parameters) => void;
}

export function Setting({ name, settings }: { name: string; settings: Settings }): JSX.Element {
  const { parameters, headings, sheets, change } = settings;
  const { type, enum: allowed } = SCHEMAS[name];
  if (type === 'array') return <Conditions name={name} settings={settings} />;
  const value = parameters[name]?.[0] ?? '';
  const set = (event: Event): void =>
    change({ [name]: [(event.currentTarget as HTMLInputElement).value.trim()].filter(Boolean) });
  const names = name.endsWith('Column')
    ? [...headings, 'none']
    : name === 'sheet' && sheets.length > 0
      ? sheets
      : undefined;
  const words = type === 'boolean' ? ['true', 'false'] : allowed;
  return (
    <label>
      {TITLES[name]}
      {names || words ? (
        <select value={value} onChange={set}>
          <option value="">(not set)</option>
          {(names ?? words)!.map((choice) => (
            <option value={choice}>{(words && CHOICES[choice]) ?? choice}</option>
          ))}
        </select>
      ) : (
        <input key={value} defaultValue={value} placeholder={PLACEHOLDERS[name]} onChange={set} />
      )}
    </label>
  );
}

/** A list of entries such as `Status:Done`, and a form to add one. One that has an example is typed whole. */
function Conditions({
  name,
  settings: { parameters, headings, change },
}: {
  name: string;
  settings: Settings;
}): JSX.Element {
  const entries = parameters[name] ?? [];
  const example = PLACEHOLDERS[name];
  const add = (field: (name: string) => string): void =>
    change({ [name]: [...entries, `${example ? '' : `${field('column')}:`}${field('value').trim()}`] });
  return (
    <form onSubmit={onSubmit(add)}>
      <fieldset>
        <legend>{TITLES[name]}</legend>
        <div class="line" key={entries.length}>
          {!example && (
            <select name="column" aria-label="Column">
              {headings.map((heading) => (
                <option>{heading}</option>
              ))}
            </select>
          )}
          <input
            name="value"
            aria-label="Value"
            placeholder={example ?? (name.startsWith('at') ? 'limit' : 'text')}
            size={example?.length ?? 7}
            required
          />
          <button>Add</button>
        </div>
        {entries.map((entry) => (
          <button
            type="button"
            class="chip"
            aria-label={`Remove ${entry}`}
            onClick={() => change({ [name]: entries.filter((other) => other !== entry) })}
          >
            {entry} ×
          </button>
        ))}
      </fieldset>
    </form>
  );
}

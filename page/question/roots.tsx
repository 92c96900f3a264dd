import type { JSX } from 'preact';
import type { Desk } from '../parts/desk.js';
import { Chips, Choice, TextField, type Option } from '../parts/fields.js';
import { nameOf } from '../words/measures.js';
import { TITLES } from '../words/titles.js';

/** Among more items than this, a root is typed. */
const MOST_LISTED = 1000;

/** The roots of a connected selection. Under another constraint there is nothing to show. */
export function Roots({ desk: { parameters, read, knownItems, set } }: { desk: Desk }): JSX.Element | null {
  const { roots = [], constraint = read?.request?.constraint } = parameters;
  if (constraint !== 'connected' && roots.length === 0) return null;
  const field = {
    isBare: true,
    title: 'Add a root',
    value: '',
    onValue: (id: string) => set({ roots: [...new Set([...roots, id])] }),
  };
  return (
    <fieldset class="stack">
      <legend>{TITLES.roots}</legend>
      <Chips
        chips={roots.map((text) => ({ text, onRemove: () => set({ roots: roots.filter((own) => own !== text) }) }))}
      />
      {knownItems.length > 0 && knownItems.length <= MOST_LISTED ? (
        <Choice
          {...field}
          options={[['', field.title], ...knownItems.map((item): Option => [`${item.id}`, nameOf(item)])]}
        />
      ) : (
        <TextField {...field} placeholder="the id of a root" />
      )}
    </fieldset>
  );
}

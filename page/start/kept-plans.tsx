import type { JSX } from 'preact';
import { useLoad } from '../service/use-load.js';
import type { Kept, Storage } from './storage.js';

const MOMENTS = new Intl.DateTimeFormat('en', { dateStyle: 'medium', timeStyle: 'short' });

/** The plans of other tabs, so that closing one loses nothing. */
export function KeptPlans({ storage, onKept }: { storage: Storage; onKept: (kept: Kept) => void }): JSX.Element | null {
  const { value: plans = [] } = useLoad(() => storage.others(), [storage]);
  if (plans.length === 0) return null;
  return (
    <section class="card examples">
      <h2>Or go on with a plan that this browser keeps</h2>
      {plans.map((kept) => (
        <button onClick={() => onKept(kept)}>
          {kept.name} <small>{MOMENTS.format(kept.savedAt)}</small>
        </button>
      ))}
    </section>
  );
}

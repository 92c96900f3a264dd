// What one plan has that another has not.
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Placement } from '../../src/input/table/output/marks.js';
import type { Desk } from '../parts/desk.js';
import { Fold } from '../parts/fields.js';
import { minus, namesIn, shown, valueOf } from '../parts/words.js';
import type { Planned } from '../service/use-outcome.js';
import { differencesOf, followerOf, type Difference } from '../state/index.js';

const SHOWN_AT_ONCE = 4;
/** Marks the id of a row that is gone, since another row may have that number now. */
const GONE = '\0';

export function LastChange({ desk: { former, planned } }: { desk: Desk }): JSX.Element | null {
  if (!former || !planned?.answer.selected) return null;
  return (
    <section class="changes" aria-label="What the last change did" aria-live="polite">
      <h3>What the last change did</h3>
      <Changes from={former} to={planned} />
    </section>
  );
}

export function Changes({ from, to }: { from: Planned; to: Planned }): JSX.Element {
  const lists = useMemo(() => {
    const [follow, formerName, laterName] = [
      followerOf(from.read, to.read),
      namesIn(from.read),
      namesIn(from.read, to.read),
    ];
    const selected = from.answer.selected!.map((id) => follow(`${id}`) ?? GONE + id);
    const name = (id: string): string => (id.startsWith(GONE) ? formerName(id.slice(GONE.length)) : laterName(id));
    const where = ({ copies, period }: Placement): string => period ?? (copies > 1 ? `× ${shown(copies)}` : '');
    const describe = ({ id, from, to }: Difference): string => {
      const places = from && to ? `${where(from) || '× 1'} → ${where(to) || '× 1'}` : where((from ?? to)!);
      return places ? `${name(id)} (${places})` : name(id);
    };
    const differences = differencesOf({ ...from.answer, selected }, to.answer);
    return Object.entries({
      'Came in': differences.filter(({ from }) => !from).map(describe),
      'Went out': differences.filter(({ to }) => !to).map(describe),
      Moved: differences.filter(({ from, to }) => from && to).map(describe),
    }).filter(([, texts]) => texts.length > 0);
  }, [from.answer, to.answer]);
  return (
    <>
      <p>
        <strong>{describeValue(from, to)}</strong>
        {lists.length === 0 && ' The plan is the same.'}
      </p>
      {lists.map(([title, texts]) =>
        texts.length > SHOWN_AT_ONCE ? (
          <Fold key={title} title={`${title}: ${shown(texts.length)} items`}>
            <p>{texts.join(', ')}</p>
          </Fold>
        ) : (
          <p key={title}>{`${title}: ${texts.join(', ')}`}</p>
        ),
      )}
    </>
  );
}

function describeValue(from: Planned, to: Planned): string {
  const [earlier, { name, show, sign }] = [valueOf(from.read), valueOf(to.read)];
  if (earlier.name !== name) return `The plan is now measured in ${name}.`;
  // A plan that is not proven is partly luck, so the difference says nothing of what was changed.
  if ([from, to].some(({ answer }) => answer.status !== 'optimal'))
    return `Not both plans are proven, so the effect on ${name} is not known.`;
  const [before, after] = [earlier.sign * from.answer.profit!, sign * to.answer.profit!];
  const gain = minus(after, before);
  if (gain === 0) return `${name} stays at ${show(after)}.`;
  return `${name} ${gain > 0 ? 'rose' : 'fell'} by ${show(Math.abs(gain))}, from ${show(before)} to ${show(after)}.`;
}

import type { JSX } from 'preact';
import { counted } from '../../src/support/words.js';
import { gainOf, leadOf } from '../service/found.js';
import type { Planned } from '../service/use-outcome.js';
import { differencesOf, showing, type Change } from '../state/index.js';
import { describeAmount, goalMeasuresOf, valueOf } from '../words/measures.js';

/** A better plan than that on the screen, or the search for one. It keeps its room, so that the board does not move. */
export function Offer({
  planned,
  isStale,
  apply,
}: {
  planned: Planned;
  isStale: boolean;
  apply?: (change: Change) => void;
}): JSX.Element {
  const { read, answer, better, search, searchLonger } = planned;
  if (isStale) return <div class="offer" />;
  if (search)
    return (
      <div class="offer">
        <progress aria-label="Searching" />
        <span>
          Looking for a better plan.
          {search.profit !== undefined && ` The best so far has ${describeAmount(valueOf(read), search.profit)}.`}
        </span>
        {search.stop && <button onClick={search.stop}>Stop and keep the best</button>}
      </div>
    );
  const lead = better && leadOf(better, planned);
  const measure = goalMeasuresOf(read)[lead ?? 0];
  return (
    <div class="offer">
      {better && apply && (
        <>
          <span>
            Another plan is better by {measure.show(Math.abs(gainOf(planned, better, lead)))} in {measure.name}, and
            differs in {counted(differencesOf(answer, better.answer).length, 'item')}.
          </span>
          <button onClick={() => apply(showing(better.answer))}>Take the better plan</button>
        </>
      )}
      {searchLonger && <button onClick={searchLonger}>Search longer</button>}
    </div>
  );
}

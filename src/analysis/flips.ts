// For each item asked about, the best selection in which its fate is reversed. The flips take turns, with ever more work
// each, so that a hard one does not starve the rest. Every selection that one finds is a start for all others.
import type { Flip, SolveAnswer, StoppedBy } from '../generated/types.js';
import { statedBound, verified } from '../instance/describe.js';
import { totalsOf } from '../instance/totals.js';
import { rangeOfProfit, withArcs } from '../model/model.js';
import { withDemand } from '../model/ways.js';
import { hasRoomToMend, Incumbent, Mender, Nearby, type Residual } from '../search/index.js';
import { flagsAt } from '../support/arrays.js';
import { stopOf } from '../support/meter.js';
import { differencesOf } from './differences.js';
import { whyNotReversed } from './infeasibility.js';
import type { PostOptimalAnalysis } from './post-optimal.js';

interface Question {
  readonly item: number;
  /** 1 if the answer leaves the item out, so that the flip takes it. */
  readonly value: number;
  bound: number;
  /** The best selection so far, in the model's units and as the answer gives it. */
  profit: number;
  found?: Partial<Flip>;
  isSettled?: boolean;
  reason?: string;
}

export async function findFlips(analysis: PostOptimalAnalysis): Promise<Pick<SolveAnswer, 'flips' | 'flipsStoppedBy'>> {
  const flipper = new Flipper(analysis);
  const limit = await flipper.run().catch(stopOf);
  const flips = flipper.questions.map((question) => describe(analysis, question));
  const isProven = flips.every(({ status }) => status === 'optimal' || status === 'infeasible');
  const flipsStoppedBy: StoppedBy = limit ?? (isProven ? 'proof' : 'epsilon');
  return { flips, flipsStoppedBy };
}

function describe({ instance }: PostOptimalAnalysis, { item, value, profit, bound, found, reason }: Question): Flip {
  const id = instance.ids.at(item);
  if (found)
    return {
      id,
      status: bound === profit ? 'optimal' : 'feasible',
      ...found,
      bound: statedBound(instance, { profit, bound }),
    };
  if (bound > -Infinity) return { id, status: 'unknown', bound: instance.profitScale.restore(bound) };
  return {
    id,
    status: 'infeasible',
    reason: reason ?? `No selection ${value ? 'with' : 'without'} it meets all demands.`,
  };
}

class Flipper {
  readonly questions: Question[];
  /** No selection has less profit. */
  private readonly least: number;

  constructor(private readonly analysis: PostOptimalAnalysis) {
    const { instance, first } = analysis;
    this.least = rangeOfProfit(analysis.translation.model).least;
    const wasChosen = flagsAt(first.selection.items, instance.ids.length);
    this.questions = instance.about!.map((item) => ({
      item,
      value: 1 - wasChosen[item],
      bound: first.bound,
      profit: -Infinity,
    }));
  }

  async run(): Promise<undefined> {
    const { analysis, questions } = this;
    const { meter, instance } = analysis;
    const { model } = analysis.translation;
    const whole = model.time ? undefined : analysis.whole;
    if (whole?.suitsEngine) await this.searchNearby(whole);
    else this.mendEach();
    for (let round = 0; questions.some(({ isSettled }) => !isSettled); round++) {
      // A flip that another implies has the higher bound, and so goes first.
      for (const question of questions.filter(({ isSettled }) => !isSettled).sort((a, b) => b.bound - a.bound)) {
        const { item, value } = question;
        await this.takeTurn(question, (incumbent) =>
          whole
            ? this.searchPart(whole.decide(item, value, meter), incumbent, round)
            : analysis.search(withDemand(model, item, value), incumbent, round),
        );
      }
    }
    for (const question of questions) {
      if (!question.found) question.reason = await whyNotReversed(instance, question.item, question.value, meter);
    }
    return undefined;
  }

  /** Gives each a first selection, which is the answer's with as few changes as come easily. */
  private mendEach(): void {
    const { analysis, questions } = this;
    const { translation, first, meter } = analysis;
    const model = hasRoomToMend(translation.model, meter) && withArcs(translation.model);
    if (!model) return;
    const [mender, ways] = [new Mender(model, analysis), translation.project(first.selection)];
    for (const question of questions) {
      const incumbent = new Incumbent(question.bound).seek(Math.max(this.least, question.profit + 1));
      meter.attempt(analysis.allowanceIn(0), () => {
        const mended = mender.mended(ways, question);
        if (mended) incumbent.offer(model, mended);
      });
      if (incumbent.ways) this.share(incumbent);
    }
  }

  /** The quick way, which settles most flips. First each gets a bound, in case time never reaches it. */
  private async searchNearby(whole: Residual): Promise<void> {
    const { analysis, questions } = this;
    const nearby = new Nearby(whole.toSubproblem(), whole.model.size.length, analysis);
    for (const question of questions)
      question.bound = Math.min(question.bound, nearby.boundOn(question.item, question.value));
    for (const question of questions) {
      await this.takeTurn(question, (incumbent) =>
        analysis.meter.attempt(analysis.allowanceIn(0), () => nearby.search(question.item, question.value, incumbent)),
      );
    }
  }

  /** To take an item is to take all that it needs. So a flip may imply others, and is no better than any of those. */
  private async searchPart(part: Residual | undefined, incumbent: Incumbent, round: number): Promise<void> {
    const values = part?.itemValues();
    for (const { item, value, bound } of this.questions) if (values?.[item] === value) incumbent.prove(bound);
    if (!incumbent.isSettled) await this.analysis.searchPart(part, incumbent, round);
  }

  /** Looks for a better answer to a question, and keeps what that finds even if it is interrupted. */
  private async takeTurn(question: Question, search: (incumbent: Incumbent) => unknown): Promise<void> {
    const { least } = this;
    const incumbent = new Incumbent(question.bound, this.analysis.instance.epsilon).seek(
      Math.max(least, question.profit + 1),
    );
    try {
      if (!incumbent.isSettled) await search(incumbent);
    } finally {
      if (incumbent.ways) this.share(incumbent);
      question.bound =
        incumbent.bound < least && !question.found ? -Infinity : Math.max(incumbent.bound, question.profit);
      question.isSettled = incumbent.isSettled;
    }
  }

  /** Gives a selection to every question that it answers best. */
  private share(incumbent: Incumbent): void {
    const { instance, translation } = this.analysis;
    const selection = verified(instance, translation, incumbent);
    const isChosen = flagsAt(selection.items, instance.ids.length);
    const found = {
      ...totalsOf(instance, selection),
      ...differencesOf(instance, this.analysis.first.selection, selection),
    };
    for (const question of this.questions) {
      if (isChosen[question.item] !== question.value || incumbent.profit <= question.profit) continue;
      this.analysis.holdIds(found.add!.length + found.drop!.length + 2 * (found.moves?.length ?? 0));
      [question.profit, question.found] = [incumbent.profit, found];
    }
  }
}

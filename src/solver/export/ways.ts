// The part of an exported model that speaks of modes, stages, `startsIn` and rules with a lag. It has a variable for each way:
// w3_2_1 is 1 if x3 is done in its second mode from period 1 on. Without periods, there is one.
import { listOf, type Digraph } from '../../graph/digraph.js';
import { isNeed, type Instance } from '../../instance/instance.js';
import { durationOf, modesOf } from '../../instance/modes.js';
import type { Scale } from '../../instance/scale.js';
import { isOnTime } from '../../instance/timeline.js';
import { indicesWhere } from '../../support/arrays.js';
import { tidy } from '../../support/decimal.js';
import type { Range } from '../../support/ranges.js';
import { escaped, type LpFile, type Term } from './lp-file.js';
import { chosen, writeArcs, writeFlow } from './rows.js';

interface Way {
  readonly variable: string;
  readonly mode: number;
  readonly start: number;
  readonly finish: number;
}

export function hasWays({ modes, timeline, rules }: Instance): boolean {
  return Boolean(modes ?? timeline?.startsIn ?? (timeline && rules.some(({ lag }) => lag !== undefined)));
}

export class WayWriter {
  readonly legend = 'w3_2_1 is 1 if x3 is done in its second mode from period 1 on.';
  private readonly byItem: Way[][];
  private readonly byMode: Way[][];

  constructor(private readonly instance: Instance) {
    const { ids, modes, timeline } = instance;
    this.byMode = [];
    this.byItem = Array.from({ length: ids.length }, (_, item) =>
      modesOf(modes, item).flatMap((mode, place) => {
        const duration = durationOf(modes, mode);
        const starts = timeline
          ? indicesWhere(timeline.periods.length, (start) => isOnTime(timeline, item, start, duration))
          : [0];
        return (this.byMode[mode] = starts.map((start) => ({
          variable: `w${item}_${place + 1}_${start + 1}`,
          mode,
          start,
          finish: start + duration - 1,
        })));
      }),
    );
  }

  get objective(): Term[] {
    const { timeline, profit, profitScale } = this.instance;
    const gains = timeline?.gain ?? profit;
    return this.byItem
      .flat()
      .map(({ variable, mode, finish }) => [profitScale.restore(gains[finish * profit.length + mode]), variable]);
  }

  /** Those beside x. */
  get variables(): string[] {
    return this.byItem.flat().map(({ variable }) => variable);
  }

  writeRows(file: LpFile): void {
    const { instance, byItem } = this;
    const { sizeScale, size, given, budgets, timeline, constraint } = instance;
    const everyStage = [...size.keys()];
    byItem.forEach((ways, item) =>
      file.row('way', [...ways.map(({ variable }): Term => [1, variable]), [-1, chosen(item)]], '=', 0),
    );
    this.writeLimit(file, 'capacity', everyStage, sizeScale, { atMost: given.capacity }, 0, Infinity);
    const writeBudgets = (own: typeof budgets, first: number, last: number): void => {
      for (const { name, stages, scale, given: range } of own) {
        file.comment(`The budget ${escaped(name)}`);
        this.writeLimit(file, 'budget', [...stages], scale, range, first, last);
      }
    };
    writeBudgets(budgets, 0, Infinity);
    timeline?.periods.forEach(({ name, room, budgets: own }, period) => {
      file.comment(`Period ${period + 1} = ${escaped(name)}`);
      this.writeLimit(
        file,
        'capacity',
        everyStage,
        sizeScale,
        { atMost: room },
        timeline.carryOver ? 0 : period,
        period,
      );
      writeBudgets(own, period, period);
      if (constraint === 'connected') this.writeConnection(file, period);
    });
    if (constraint !== 'connected') writeArcs(instance, file);
    else if (!timeline) writeFlow(instance, file);
    if (timeline) this.writeNeeds(file, timeline.lag);
  }

  /** On the stages that fall into the periods from `first` to `last`. Where amounts are spread, both sides are multiplied to be exact. */
  private writeLimit(
    file: LpFile,
    kind: string,
    stages: number[],
    scale: Scale,
    range: Range,
    first: number,
    last: number,
  ): void {
    const { modes } = this.instance;
    const units = new Map<string, number>();
    stages.forEach((stage, entry) => {
      const mode = modes?.mode[stage] ?? stage;
      const offset = stage - (modes?.firstStage[mode] ?? stage);
      for (const { variable, start } of this.byMode[mode])
        if (start + offset >= first && start + offset <= last)
          units.set(variable, (units.get(variable) ?? 0) + scale.whole[entry]);
    });
    const undivided = scale.with(scale.whole, 1);
    const terms = Array.from(units, ([variable, own]): Term => [undivided.restore(own), variable]);
    for (const [sense, limit = Infinity] of [
      ['>=', range.atLeast],
      ['<=', range.atMost],
    ] as const) {
      if (limit === Infinity) continue;
      if (scale.divisor > 1) file.comment(`The next row is in parts of 1/${scale.divisor}.`);
      file.row(kind, terms, sense, scale.divisor > 1 ? tidy(limit * scale.divisor) : limit);
    }
  }

  private writeNeeds(file: LpFile, graphLag: number): void {
    const { graph, constraint, rules } = this.instance;
    const write = (item: number, of: readonly number[], atLeast: number, lag: number): void => {
      for (const start of new Set(this.byItem[item].map((way) => way.start))) {
        const started = this.termsOf([item], atLeast, (way) => way.start <= start);
        file.row('need', [...started, ...this.termsOf(of, -1, (way) => way.finish + lag <= start)], '<=', 0);
      }
    };
    for (let item = 0; isNeed(constraint) && constraint !== 'connected' && item < graph.vertexCount; item++) {
      const needs = [...listOf((graph as Digraph).successors, item)];
      if (constraint === 'all-neighbors') for (const need of needs) write(item, [need], 1, graphLag);
      else if (needs.length > 0) write(item, needs, 1, graphLag);
    }
    for (const { when, of, atLeast, lag } of rules) if (lag !== undefined) write(when[0], of, atLeast, lag);
  }

  private writeConnection(file: LpFile, period: number): void {
    const doneBy = (item: number): string => `y${item}_${period + 1}`;
    for (const item of this.byItem.keys())
      file.row('done', [...this.termsOf([item], 1, ({ start }) => start <= period), [-1, doneBy(item)]], '=', 0);
    writeFlow(this.instance, file, doneBy, `_${period + 1}`);
  }

  private termsOf(items: readonly number[], amount: number, test: (way: Way) => boolean): Term[] {
    return items.flatMap((item) => this.byItem[item].filter(test).map(({ variable }): Term => [amount, variable]));
  }
}

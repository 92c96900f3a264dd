import { integers } from '../../support/arrays.js';
import { chosen, type Literal } from '../clauses.js';
import { placementOf, type Placement, type Timetable, type Windows } from './timetable.js';

/** Constants among the literals. As with those, the lowest bit negates. */
export const [TRUE, FALSE] = [-2, -1];

/**
 * The variables "this item is done by the end of that period", for some of the periods, which are the layers. Before an
 * item's window the answer is no. From its end on, the answer stays the same, and for a required item it is yes. The last
 * variable of each item comes first, so where all have one, that of item v is v.
 */
export class Layers {
  readonly variableCount: number;
  /** By item: the first layer in its window, and the one from which nothing changes. `from` is past `to` if it has none. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** By item: the literal at `to`, and the variable at `from`. */
  private readonly lastLiteral: Int32Array;
  private readonly firstVariable: Int32Array;
  /** By period: the first layer that ends no earlier, or the number of layers. */
  private readonly layerAt: Int32Array;

  /** `ends` are the layers' periods, ascending. Without `hasTrue`, a certain yes is a variable too. Linear in the items. */
  constructor(
    readonly ends: readonly number[],
    private readonly windows: Windows,
    private readonly periodCount: number,
    hasTrue: boolean,
  ) {
    const { first, last } = windows;
    this.layerAt = integers(periodCount + 1).fill(ends.length);
    for (let layer = ends.length - 1; layer >= 0; layer--) this.layerAt.fill(layer, 0, ends[layer] + 1);
    [this.from, this.to] = [integers(first.length), integers(first.length)];
    [this.lastLiteral, this.firstVariable] = [integers(first.length), integers(first.length)];
    const { from, to, layerAt } = this;
    let count = 0;
    for (let item = 0; item < first.length; item++) {
      const isOut = first[item] > last[item];
      from[item] = isOut ? ends.length : layerAt[first[item]];
      to[item] = isOut ? ends.length - 1 : Math.min(ends.length - 1, layerAt[last[item]]);
      this.lastLiteral[item] = from[item] > to[item] ? FALSE : hasTrue && this.isCertain(item) ? TRUE : chosen(count++);
    }
    for (let item = 0; item < first.length; item++) {
      this.firstVariable[item] = count;
      count += Math.max(0, to[item] - from[item]);
    }
    this.variableCount = count;
  }

  /** Whether the item must be done by the layer `to`. */
  isCertain(item: number): boolean {
    return this.windows.isRequired[item] === 1 && this.windows.last[item] <= this.ends[this.to[item]];
  }

  literalAt(item: number, layer: number): Literal {
    if (layer < this.from[item]) return FALSE;
    return layer < this.to[item] ? chosen(this.firstVariable[item] + layer - this.from[item]) : this.lastLiteral[item];
  }

  /** A literal that is true if the item is done by this period, which need not be a layer. */
  literalBy(item: number, period: number): Literal {
    return this.literalAt(item, this.layerAt[period]);
  }

  /** Each item goes to the end of the first layer that has it. */
  place(isChosen: Uint8Array): Placement {
    return this.from.map((first, item) => {
      for (let layer = first; layer <= this.to[item]; layer++) {
        const literal = this.literalAt(item, layer);
        if (literal === TRUE || isChosen[literal >> 1]) return this.ends[layer];
      }
      return this.periodCount;
    });
  }

  /** The variables that a selection makes true. The helpers of the logic follow those of the layers. */
  variablesIn(timetable: Timetable, ways: readonly number[]): number[] {
    const { length } = timetable.gain;
    const variables = ways.filter((way) => way >= length).map((helper) => helper - length + this.variableCount);
    placementOf(timetable, ways).forEach((period, item) => {
      for (let layer = Math.max(this.from[item], this.layerAt[period]); layer <= this.to[item]; layer++)
        if (this.literalAt(item, layer) >= 0) variables.push(this.literalAt(item, layer) >> 1);
    });
    return variables;
  }

  hasVariable(item: number): boolean {
    return this.from[item] < this.to[item] || this.lastLiteral[item] >= 0;
  }
}

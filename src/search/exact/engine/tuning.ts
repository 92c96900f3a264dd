/** The engine's tuned numbers. The benchmark's sections `race`, `speed`, `pisinger` and `jooken` show what a change does. */
export const TUNING = {
  firstCoreWidth: 20,
  /** After a core that had a better selection, and after an idle one, which had none. */
  coreGrowth: 1.6,
  idleCoreGrowth: 3,
  /** After an idle core that took this much work, the whole is tried with so many times as much. */
  dearCoreWork: 1e6,
  leapFactor: 10,
  firstAllowance: 2e6,
  allowanceGrowth: 3,
  /** The dearer techniques join in from this round, or at once if bounds leave more than so many choices open. */
  lateRound: 2,
  manyChoices: 100,
  /** A circuit with this many choices is first searched on one in `shrinkage` of them, for so many passes over those. */
  fewestChoicesToShrink: 400,
  shrinkage: 30,
  shrunkenPasses: 200,
  /** That search ends early if the gap is so many times what would prove its result for the whole. */
  hopelessGap: 2,
  /** How many average choices a fractional component must outweigh before it is worth branching on. */
  fractionalFactor: 8,
  /** A fractional component of this share of the capacity may hold branches that cannot fit at all. */
  largeFractional: 0.02,
  /** An exchange looks at so many choices, for so many steps. */
  mostSwitches: 2000,
  exchangeSteps: 2,
  /** Beyond this, its passes cost more than narrowing the circuit first. */
  mostChoicesToExchangeEarly: 50_000,
  /** Under a tight bound it tries again: for a share of the allowance, and in the first round at most so many times. */
  exchangeShare: 0.25,
  firstExchangeTries: 3,
  /** The search for a cardinality price ends when it could gain only this share of what it has gained, and of what is left. */
  cardinalityPrecision: 0.02,
  /** What a surrogate gets before the cardinality bound has shown its worth. */
  surrogatePasses: 40,
  /** The cores that are tried with one item reversed, before a whole search. See the section `flips`. */
  nearbyWidths: [30, 70],
};

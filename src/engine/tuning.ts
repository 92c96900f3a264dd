/** The engine's tuned numbers. The benchmark's sections `race` and `speed` show what a change to them does. */
export const TUNING = {
  firstCoreWidth: 20,
  coreGrowth: 1.6,
  firstAllowance: 2e6,
  allowanceGrowth: 3,
  /** The round from which the dearer techniques join in. */
  lateRound: 2,
  /** A circuit with this many choices is first searched on one in `shrinkage` of them, for about so many passes. */
  fewestChoicesToShrink: 30_000,
  shrinkage: 100,
  shrunkenPasses: 30,
  /** How many average choices a lump must outweigh before it is worth branching on. */
  lumpFactor: 8,
};

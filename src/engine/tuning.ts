/** The engine's tuned numbers. The benchmark's sections `race` and `speed` show what a change to them does. */
export const TUNING = {
  firstCoreWidth: 20,
  coreGrowth: 1.6,
  firstAllowance: 2e6,
  allowanceGrowth: 3,
  /** The round from which the dearer techniques join in. */
  lateRound: 2,
  /** A circuit with this many choices is first searched on one in `shrinkage` of them, for about so many passes. */
  fewestChoicesToShrink: 400,
  shrinkage: 30,
  shrunkenWork: 5e4,
  shrunkenPasses: 15,
  /** How many average choices a lump must outweigh before it is worth branching on. */
  lumpFactor: 8,
  /** An exchange looks at so many choices, and in each round tries so many more random ones before it gives up. */
  mostSwitches: 2000,
  kicksPerRound: 2,
  manyChoices: 100,
};
Object.assign(TUNING, JSON.parse(process.env.TU ?? '{}'));

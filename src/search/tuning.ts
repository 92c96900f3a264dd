// The numbers that steer the search, as measuring has chosen them. None can make an answer wrong. A search is handed its
// tuning, so a test or the benchmark can give it another. The techniques' shares are in schedule.ts. Tolerances, sizes in
// memory, the work that a loop reports and the small factors within one step of a method stand beside their code.

export const TUNING = {
  /** How the techniques take turns. */
  turns: {
    /** The first round's unit of work: this much, and more for each node and each literal. */
    firstUnit: 5e5,
    unitPerEntry: 1000,
    /** Above this gap a proof is unlikely, and the heuristics get more. */
    wideGap: 0.02,
    /** Until a search has done this much work, a wide gap says nothing. */
    trialWork: 3e7,
    /** A technique's share grows by the first after a turn that gained, and shrinks by the second after one that did not. */
    reward: 2,
    penalty: 3,
    /** So it stays between these multiples of what the schedule says. */
    leastFavor: 0.1,
    mostFavor: 2,
    /** A lowered bound is a gain if it closes this share of the gap. */
    leastClosed: 0.05,
    /** A turn that takes less than this share of its allowance has only waited. */
    waitingShare: 0.1,
    /** One with less work than this was too short to fail. */
    shortestFailure: 1e7,
  },
  /** What takes the place of those in the search of a margin, and in one that is held near a plan. */
  whatIfs: { wideGap: 0.003, trialWork: 4e6 },
  held: { turns: { leastFavor: 0.5 }, linear: { waitPerSquaredExtent: 1.5 } },
  /** How large the circuits of near-trees may be. Fixing items is cheaper than a wide circuit, so the first are narrow. */
  decompositions: {
    first: { maxWidth: 14, states: 1000, statesPerNode: 18 },
    later: { maxWidth: 14, states: 15_000, statesPerNode: 100 },
  },
  /** A view that is solved with a given work. */
  views: {
    /** Its share of the whole's epsilon. */
    epsilonShare: 0.25,
    /** It gets this much more work for each of its items and arcs, so that it can be relaxed. */
    workPerEntry: 150,
    /** With more items and arcs than this, reducing it takes longer than it saves. */
    mostReducedEntries: 10_000,
    /** One that is searched round by round waits for a turn with this much work for each entry and limit. */
    wait: 10,
    /** Its unit of work is this share of the turn's allowance, and a round is cut short at this many times that allowance. */
    unitShare: 0.4,
    overrun: 30,
  },
  /** The search for prices. */
  prices: {
    /** Cutting planes take time in the cube of the limits, and descent takes time in their entries. */
    mostCutLimits: 256,
    /** With several limits, the next prices stay this close to the best so far, which saves half of the trials. */
    smoothing: 0.7,
    /** By how much the ceiling on a price rises when it holds the search back. */
    ceilingGrowth: 4,
    /** The first softness in mean profits, the same from the prices of a wider problem, and its divisor between stages. */
    firstSoftness: 0.25,
    warmSoftness: 0.2,
    hardening: 4,
    /** A stage has so many steps, or this many for the root of the clauses, since a later one cannot make up for it. */
    fewestSteps: 80,
    stepsPerRoot: 0.55,
    /** A stage ends at a step that gains less than this share of the softness. */
    leastGain: 0.02,
    /** Where an epsilon allows a gap: the least gain of a step, and the cost of the last softening, as shares of that gap. */
    leastGainOfGap: 0.001,
    gapAccuracy: 0.25,
    /** The last stage is the one whose softening costs less than this many mean profits, divided by the items. */
    accuracy: 10,
    /** In a branch, the same as a share of what its bound would have to fall. */
    branchAccuracy: 0.1,
    /** How far a step moves the price of a limit, beside that of a clause. */
    priceUnit: 0.6,
    /** How much of the graph the probe of one variable may visit. */
    probeWork: 1500,
    /** The share of the profits' variance that the sizes must explain before the number of items gets a price. */
    leastFit: 0.9,
  },
  cores: {
    /** How the threshold changes after a core that was solved, and after one that was not. */
    growth: 3,
    shrinkage: 0.67,
    /** A core with no circuit is worth branching on if it has at most this share of the items. */
    smallShare: 0.3,
    /** A core in which rules tie so many variables to a circuit is solved soon or never. It gets one try, with this share of the turn. */
    manyVariables: 1000,
    largeShare: 0.3,
    /** With so many limits, a core goes to branch and cut. */
    fewestLinearLimits: 12,
  },
  /** Branching on the Lagrangian relaxation, with its listing. */
  branching: {
    /** A branch that is far from being pruned first looks for a selection in its smallest core, with this much work. */
    coreWork: 1e6,
    firstCoreItems: 30,
    /** A branch that is under way may take this many times the turn's allowance. */
    overrun: 10,
    /** With more fractional items than this for each limit, it branches before it lists. */
    undecidedPerLimit: 1.5,
    /** Each round of listing aims at this many times the states of the last, and may take this many times its work. */
    listingGrowth: 3,
    workGrowth: 30,
    firstListingWork: 3e6,
    /** A dive ends with the first round of listing that takes this much. */
    listingWorkOfADive: 1e6,
    /** A part with more options is better split, since all of them go into one half. */
    mostOptions: 200,
    /** A part with more options than this goes first, while the halves are short. */
    manyOptions: 8,
    /** To branch on, so many of the best connected items are tried, and so many spread over the rest. */
    connectedCandidates: 3,
    spreadCandidates: 2,
  },
  /** The cuts of branch and cut. */
  cuts: {
    /** A branch gets another round while the last has closed this share of a gap that is at most `widestGap`. */
    leastGain: 0.02,
    widestGap: 0.1,
    /** The root has this many times the patience. */
    rootPatience: 4,
    /** A round takes at most so many cuts, each this far from the point, and no two with a cosine above `mostParallel`. */
    mostInRound: 50,
    leastDepth: 1e-4,
    mostParallel: 0.9,
    /** A knapsack with up to so many fractional columns is separated exactly. */
    largestSupport: 9,
    /** The work that is done with no cuts: this much, and more for each column. */
    firstWait: 3e5,
    waitPerColumn: 3000,
  },
  /** Branch and cut. */
  linear: {
    /** It waits for this much work for the square of its columns and rows. */
    waitPerSquaredExtent: 0.2,
    /** A row leaves the simplex after so many solves with no price, and a cut is forgotten after so many. */
    idleSolves: 8,
    idleSolvesOfCut: 200,
    /** The search restarts on what is left once the root's reduced costs fix this share of the columns. */
    restartShare: 0.2,
    /** A split's pseudocosts are trusted after so many branches on it each way. Until then it is tried with so many pivots. */
    reliableCount: 1,
    probePivots: 10,
    /** No more are tried after so many in a row that were not the best. */
    lookAhead: 4,
  },
  /** Its neighborhoods. */
  rins: {
    /** Their share of the work after a gain, its factor after one that gains nothing, and its least. */
    mostShare: 0.5,
    decay: 0.8,
    leastShare: 0.05,
    /** Each gets this much work, and more for each column of the whole. */
    firstWork: 3e5,
    workPerColumn: 3000,
    /** One that holds fewer of the columns is not worth a search. */
    leastHeldShare: 0.3,
    /** The points that are kept for other techniques. */
    mostPoints: 30,
  },
  /** The work that the others do before HiGHS joins them, and what its turn must have for the square of its columns and rows. */
  highs: { workBeforeLoading: 5e7, workBeforeRunning: 1.5e8, waitPerSquaredExtent: 1 },
  /** The local search on ways. */
  ejection: {
    /** The first and last temperatures of a run, in typical profits. They are taken in turn. */
    schedules: [
      [0.1, 0.003],
      [0.03, 0.002],
      [0.5, 0.05],
    ],
    /** A turn has up to so many runs, each with at least this much work for each way. */
    mostRuns: 3,
    shortestRunPerWay: 500,
    /** The moves between two changes of the temperature and the weights, and the factors on those. */
    movesPerStep: 64,
    rise: 1.01,
    fall: 0.99,
    /** The last share of a run has this factor on the weights of broken rows. */
    quenchShare: 0.25,
    quenchingRise: 1.1,
    /** A chain moves at most so many items, and looks at so many entries of a row for the next. */
    longestChain: 7,
    mostTries: 50,
    /** Where there is a guide, this share of the moves follow it, and the temperatures are lower by this factor. */
    guidedShare: 0.9,
    guidedHeat: 0.25,
    /**
     * Room is paid back at this share of its weight, and a move may change so many items. With few limits the walk can hover
     * at them, and ejects only from rules. With many it would never keep them all at once.
     */
    fewLimits: { refund: 0.9, mostChanges: 200, ejectsFromLimits: false },
    manyLimits: { refund: 0.2, mostChanges: 20, ejectsFromLimits: true },
    /** Few are up to this many, with the capacity. */
    mostFewLimits: 2,
  },
  /** Making an earlier selection hold again. */
  mending: {
    /** A row is relieved by one of so many items, with a move that changes at most so many. */
    mostCulprits: 25,
    mostChanges: 1000,
    /** It may take this much work, and more for each way. */
    work: 1e6,
    workPerWay: 500,
  },
  /** Exact neighborhoods on ways. */
  neighborhoods: {
    /** The items that a step frees, at first and at least, and the factors on that after a solve that was finished or was not. */
    firstCount: 20,
    leastCount: 4,
    growth: 1.03,
    shrinkage: 0.9,
    /** The work of a step. It gets more once a turn has so many steps for each item. */
    stepWork: 1.5e5,
    stepsPerItem: 2,
    /** They come from up to so many limits, and each keeps up to so many ways beside its own. */
    mostLimits: 10,
    mostWays: 4,
    /** The share of them that bring along an item to which they are tied. */
    tiedShare: 0.3,
    /** Up to this is added to each way's appeal. */
    noise: 0.2,
    /** It takes losses once each item has been freed so many times in vain, at this share of a neighborhood's gap. */
    patience: 10,
    heat: 0.3,
  },
  knapsacks: {
    /** A limit is kept whole if at most so many typical items fit, and its room has at most so many units. */
    mostFitting: 25,
    largestRoom: 1000,
    /** In typical profits: the loss that makes a way half as appealing. */
    typicalLoss: 0.002,
  },
  /** The volume algorithm. */
  volume: {
    /** It aims at the incumbent, but at most this share below its bound. */
    widestAim: 0.05,
    /** A step goes this share of the way there. That grows after a gain, and shrinks after `patience` steps with none. */
    firstStride: 0.1,
    longestStride: 2,
    leastStride: 5e-4,
    growth: 1.15,
    shrinkage: 0.66,
    patience: 14,
    /** A new solution's weight in the average is halved after each series that closes less than `leastGain` of the way. */
    firstWeight: 0.1,
    leastWeight: 0.01,
    stepsInSeries: 50,
    leastGain: 0.02,
  },
  /** Annealing by swaps, with the same kinds of numbers. Straying `leeway` typical sizes from the capacity costs one temperature. */
  swaps: {
    schedules: [
      [0.2, 0.05],
      [0.08, 0.015],
      [0.03, 0.005],
    ],
    leeway: 1,
    movesPerStep: 256,
    shortestRunPerVariable: 2000,
    mostRuns: 6,
    /** A larger group would make too many pairs of rivals. */
    largestGroup: 30,
  },
  diving: {
    /** What a step of the first dive takes of the fractional variables, its divisor from dive to dive, and its least. */
    firstStepShare: 0.1,
    refinement: 1.6,
    leastStepShare: 0.002,
    /** A step that fails is tried again with this many times fewer. */
    retreat: 4,
    /** A dive keeps to the choices that cost at most this many mean profits. */
    reach: 0.6,
    /** Most contradictions of its rounding come from taking items. After one, their shares count for the next of these less. */
    doubts: [0, 0.5, 1],
  },
  /** The pass that follows a search which was cut short. */
  firstPass: {
    /** The prices of the passes, as shares of the plain knapsack's. */
    priceFactors: [1, 0.85, 0.7, 0.55, 0.35, 0],
    /** Over periods, the best items go first, and so earliest. These are the shares of the room that the first passes fill. */
    planShares: [0.1, 0.2, 0.35, 0.5, 0.75],
    /** How many arcs an item may follow beyond its own, to find what it needs. */
    mostArcs: 40,
  },
  /** Plans over periods. The benchmark's sections `roadmaps` and `longRoadmaps` show what a change does. */
  periods: {
    /** What an item or an arc in one period counts for in the unit of work. */
    entryWeight: 0.05,
    /** A guided fill considers an item so many periods before a layer has it, or a relaxation this share of it. */
    lookAheads: [0, 1],
    leastShare: 0.01,
    /** With so many limits beside the capacity, a branch's layer is solved by branch and cut. */
    fewestLinearLimits: 2,
    /** The periods in a neighborhood, each with the same work, and the items times periods that it has at first. */
    spans: [2, 2, 2, 3, 4, Infinity],
    firstPlacements: 80,
    /** Two periods with more items than this are not solved by branch and cut. */
    mostLinearItems: 400,
    /** How its items change after a solve that was finished, and after one that was not. */
    growth: 1.2,
    shrinkage: 0.85,
    /** The work of one neighborhood. It gets more once a turn has this many for each period. */
    stepWork: 3e5,
    stepWorkPerItem: 100,
    leastSteps: 20,
    /** An item is kicked after so many steps for each period that gain nothing. */
    patience: 0.4,
    /** The kick starts from a plan that is worse than the best by up to this share of the gap. */
    wandering: 0.5,
  },
  tabu: {
    /** It shakes the selection after so many steps for each decision that bring no record. */
    patience: 10,
    /** A flip is kept for up to so many steps. */
    longestTenure: 20,
  },
  /** Connected selections. The benchmark's sections `networks` and `wideNetworks` show what a change does. */
  networks: {
    /** Where the capacity does not bind, the price starts at this share of the profit for each unit of size. */
    leastPrice: 0.01,
    /** Dual ascent tries so many prices, within this factor of the first. */
    priceTries: 10,
    priceRange: 8,
    /** In dual ascent, a terminal goes on while its cut is at most this many times the smallest that waits. */
    patience: 1.25,
    /** Prices of budgets and rules: their first step, as a share of themselves, and its factors on the way and at a turn. */
    firstStep: 0.2,
    stepGrowth: 1.2,
    stepShrinkage: 0.6,
    mostSteps: 60,
    /** After those steps, the range of dual ascent is this. */
    balancedRange: 1.3,
    /** A forest's price is off by up to this factor, and each cost by up to this share. */
    priceSpread: 1.4,
    noise: 0.6,
    /** The walk from forest to forest goes on from a selection that is worse than the best by up to this share of the gap. */
    wandering: 0.5,
    /** Up to this share of the typical charge is added to each cost, which breaks ties. */
    leastCost: 0.02,
    /** What setting up the solve of a forest takes, and what the solve may take. */
    workPerForest: 20_000,
    workPerForestItem: 60,
    forestAllowance: 30_000,
    forestAllowancePerItem: 1000,
  },
  /** The first try at a plain knapsack. See the benchmark's section `pisinger`. */
  plain: {
    /** What the core may spend before the cardinality bound, and how many times that it may spend afterwards. */
    firstWork: 2000,
    workPerItem: 1,
    laterFactor: 30,
    mostStates: 1 << 16,
    /** The cardinality bound is tried if the sizes in the core are within this factor of each other. */
    alikeSizes: 1.3,
    /** Items are first paired with a list of this length, and again whenever that has doubled. */
    firstPairing: 16,
    pairsPerState: 4,
  },
  /** The engine's dynamic programs. */
  programming: {
    /** Up to this many independent parts are solved in two halves that meet in the middle. */
    mostPartsToHalve: 80,
    /** A table beats a list of at least this length once this share of its cells would be in use. */
    denseShare: 1 / 24,
    shortestDense: 300,
    /** A node that takes fewer stages than this is never worth a Pareto list. */
    fewestStagesForList: 6,
  },
  /** The engine. The benchmark's sections `race`, `speed`, `pisinger` and `jooken` show what a change does. */
  engine: {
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
    /** The group relaxation may take this many times the work that a task has had, and picks a core of this width. */
    groupFactor: 8,
    groupCoreWidth: 40,
    /** What a surrogate gets before the cardinality bound has shown its worth. */
    surrogatePasses: 40,
    /** The cores that are tried with one item reversed, before a whole search. See the section `flips`. */
    nearbyWidths: [30, 70],
    mostNearbyBranches: 32,
  },
};

export type Tuning = typeof TUNING;

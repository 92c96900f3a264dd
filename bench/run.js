// Usage: npm run bench [-- SECTION…]. With no section, all run, in about an hour.
import { cpus, totalmem } from 'node:os';
import { ablation } from './ablation.js';
import {
  budgets,
  flexibleTrains,
  general,
  looseBudget,
  manyBudgets,
  networks,
  planners,
  race,
  roadmaps,
  rules,
  speed,
  trains,
} from './contests.js';
import { kernel, paper } from './engine.js';
import { flips } from './flips.js';
import { fuzz } from './fuzz.js';
import { budgetsGrowth, growth, lastingPeak, reading, rulesGrowth, sparse } from './growth.js';
import { fairness, faults, overload, swelling } from './loads.js';
import { reserves, rootedTrees, wideNetworks } from './networks.js';
import { startup, throughput } from './overhead.js';
import { page } from './page.js';
import { parses } from './parses.js';
import { longRoadmaps, onePeriod, periodsGrowth } from './periods.js';
import { circle, jooken, pisinger } from './plain.js';
import { nextWeek, replans } from './replans.js';
import { seeds, work } from './search.js';
import { tables } from './tables.js';
import { longTrains, trainsGrowth } from './trains.js';

const SECTIONS = {
  race,
  speed,
  general,
  rules,
  budgets,
  manyBudgets,
  planners,
  trains,
  flexibleTrains,
  longTrains,
  trainsGrowth,
  replans,
  nextWeek,
  roadmaps,
  longRoadmaps,
  periodsGrowth,
  onePeriod,
  networks,
  wideNetworks,
  reserves,
  rootedTrees,
  seeds,
  work,
  ablation,
  looseBudget,
  pisinger,
  jooken,
  circle,
  parses,
  flips,
  paper,
  kernel,
  growth,
  lastingPeak,
  rulesGrowth,
  budgetsGrowth,
  sparse,
  reading,
  tables,
  page,
  throughput,
  startup,
  fairness,
  overload,
  faults,
  swelling,
  fuzz,
};
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS);
if (!names.every((name) => Object.hasOwn(SECTIONS, name))) {
  console.error(`The sections are: ${Object.keys(SECTIONS).join(' ')}`);
  process.exit(2);
}
console.log(`${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`);
for (const name of names) {
  console.log(`\n## ${name}\n`);
  await SECTIONS[name]();
}
process.exit();

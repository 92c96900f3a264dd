// The page in Chromium: how soon a change shows a plan, and how smooth a long table stays. Times are the browser's own.
import assert from 'node:assert/strict';
import { backlogOf, startStage } from '../test/support/page.js';
import { range } from '../test/support/random.js';
import { head, quantile, row } from './measure.js';

const CHANGES = 12;
const SCROLLED_FRAMES = 180;

/** Notes the time from the last key to the frame in which the plan is no longer out of date. */
const WATCH_PLAN = `{
  const workspace = document.querySelector('.workspace');
  let pressedAt;
  addEventListener('keydown', ({ timeStamp }) => (pressedAt = timeStamp), true);
  new MutationObserver(() => {
    if (workspace.ariaBusy === 'false') requestAnimationFrame(() => window.onPlan?.({
      ms: performance.now() - pressedAt,
      headline: document.querySelector('.result h2').textContent,
    }));
  }).observe(workspace, { attributeFilter: ['aria-busy'] });
}`;

const WATCH_KEYS = `addEventListener('keydown', ({ timeStamp }) =>
  requestAnimationFrame(() => setTimeout(() => keyTimes.push(performance.now() - timeStamp))), true)`;

const SCROLL = `(async () => {
  const [grid, times] = [document.querySelector('.grid'), []];
  for (let last = await new Promise(requestAnimationFrame); times.length < ${SCROLLED_FRAMES}; last += times.at(-1)) {
    grid.scrollTop += 120;
    times.push((await new Promise(requestAnimationFrame)) - last);
  }
  return times;
})()`;

const report = (title, times) => row(title, quantile(times, 0.5), Math.max(...times));

async function timesToPlan({ page }, change) {
  const times = [];
  for (const step of range(CHANGES)) {
    await page.evaluate('void (window.shown = new Promise((resolve) => (window.onPlan = resolve)))');
    await change(step);
    const { ms, headline } = await page.evaluate('shown');
    assert.match(headline, /^Value \d/);
    times.push(ms);
  }
  return times;
}

async function roadmap(stage, limit) {
  const user = await stage.visit({ viewport: { width: 1280, height: 1000 } });
  const { page, upload, press, type, unfold, view, field } = user;
  await upload('backlog.csv', backlogOf(400));
  await press('Plan them');
  await type('Discount', '10%');
  await unfold('A limit in words');
  await type('Limits, typed', limit);
  await view('Board');
  await user.see(/Proven best|Not proven/);
  await page.evaluate(WATCH_PLAN);
  report(`400 items, ${limit}: a new discount`, await timesToPlan(user, (step) => type('Discount', `${11 + step}%`)));
  const moveCard = () => field('Sprint 2').getByRole('button').last().press('ArrowLeft');
  report('The same: a card is moved', await timesToPlan(user, moveCard));
  await page.close();
}

async function longTable(stage) {
  const user = await stage.visit({ viewport: { width: 1280, height: 1000 } });
  const { page, upload, type, proven, field } = user;
  await upload('backlog.csv', backlogOf(10_000));
  await type('Capacity', '9000');
  await proven();
  report('10,000 rows: a frame while scrolling', await page.evaluate(SCROLL));
  await page.evaluate(WATCH_KEYS);
  const typing = async (text) => {
    await page.evaluate('window.keyTimes = []');
    await page.keyboard.type(text, { delay: 120 });
    return page.evaluate('keyTimes');
  };
  await field('Search the table').focus();
  report('A key in the search', await typing('export orders 1'));
  await field('Search the table').fill('');
  await page.getByRole('rowheader').nth(10).click();
  report('A key in a cell', await typing('A new title for it'));
  await page.keyboard.press('Escape');
  await page.evaluate(WATCH_PLAN);
  report('From a changed cell to its plan', await timesToPlan(user, (step) => page.keyboard.type(`Title ${step}\n`)));
}

export async function page() {
  const stage = await startStage({ KNAPGRAPH_WARM_UP_MS: undefined });
  head('In the page', 'Median, ms', 'Slowest, ms');
  await roadmap(stage, 'at most 150 [Points] in each period');
  await roadmap(stage, 'at most 50 [Points] per [Team] in each period');
  await longTable(stage);
  await stage.stop();
}

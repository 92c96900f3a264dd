// The page in Chromium: how soon a change shows a plan, and how smooth a long table stays. Times are the browser's own.
import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { backlogOf, planTrain, startStage, trainOf } from '../test/support/page.js';
import { range } from '../test/support/random.js';
import { head, quantile, row } from './measure.js';

const CHANGES = 12;
/** The service warms up in this time. */
const IDLE_MS = 10_000;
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

/** Notes the time from a click to the frame in which the item's cost is on the screen. */
const WATCH_REASON = `{
  const inspector = document.querySelector('.board').previousElementSibling;
  let clickedAt;
  addEventListener('click', ({ timeStamp }) => (clickedAt = timeStamp), true);
  new MutationObserver(() => {
    if (/(Putting|Leaving) it/.test(inspector.textContent))
      requestAnimationFrame(() => window.onReason?.(performance.now() - clickedAt));
  }).observe(inspector, { subtree: true, childList: true, characterData: true });
}`;

async function train(stage) {
  const user = await stage.visit({ viewport: { width: 1280, height: 1000 } });
  const { page, field, type, settled } = user;
  await planTrain(user, trainOf(300), 6, 30);
  await page.evaluate(WATCH_PLAN);
  const cardIn = (title, step) =>
    field(`${title}, ${['Web', 'Mobile', 'Platform', 'Data'][step % 4]}`).getByRole('button');
  const moveCard = (step) =>
    cardIn(`Sprint ${1 + (step % 5)}`, step)
      .last()
      .press('ArrowRight');
  report('300 rows, four teams, six sprints: from a pin to its plan', await timesToPlan(user, moveCard));

  await page.evaluate(WATCH_REASON);
  const times = [];
  for (const step of range(CHANGES)) {
    await page.evaluate('void (window.told = new Promise((resolve) => (window.onReason = resolve)))');
    await cardIn('Not planned', step).nth(step).click();
    times.push(await page.evaluate('told'));
  }
  report('From a click to its reason', times);
  await settled();
  report('From a new discount to its plan', await timesToPlan(user, (step) => type('Discount', `${11 + step}%`)));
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
  await setTimeout(IDLE_MS);
  head('In the page', 'Median, ms', 'Slowest, ms');
  await train(stage);
  await longTable(stage);
  await stage.stop();
}

// A planner's afternoon, by what is on the screen alone.
import t from 'tap';
import { NEEDS_BROWSER } from '../support/browser.js';
import { backlogOf, startStage } from '../support/page.js';
import { lines, plan, read } from '../support/tables.js';

const HEADER = 'Summary,Issue key,Status,Team,Size,Priority,Blocked by';
const ROWS = [
  'Sign in,A-1,To Do,Web,M,Low,',
  'Checkout,A-2,To Do,Web,L,High,A-1',
  'Search,A-3,To Do,Web,L,High,',
  'Themes,A-4,To Do,Web,L,Low,',
  'Help pages,A-5,To Do,Web,S,Medium,',
  'Push,A-6,To Do,Mobile,M,High,',
  'Offline,A-7,To Do,Mobile,M,Medium,A-1',
  'Widgets,A-8,To Do,Mobile,L,High,',
  'Old work,A-9,Done,Web,S,High,',
];
const BEST = {
  'Sprint 1': ['Search'],
  'Sprint 2': ['Sign in', 'Help pages', 'Offline'],
  'Sprint 3': ['Checkout'],
};

let stage;
t.before(async () => (stage = NEEDS_BROWSER.skip || (await startStage())));
t.teardown(() => stage.stop?.());

async function giveNumbers({ page, field, press }, heading, numbers) {
  const form = page.locator('.trouble').getByRole('form', { name: 'Numbers for words' });
  await field('The words under', form).selectOption(heading);
  for (const [word, number] of Object.entries(numbers)) await field(word, form).fill(`${number}`);
  await press('Use these numbers', form);
}

/** Three sprints, in which Web has 5 points and Mobile 3. S, M and L are 1, 3 and 5; Low, Medium and High 1, 4 and 10. */
async function reachSprints() {
  const user = await stage.visit({ viewport: { width: 1280, height: 1000 } });
  const { upload, see, press, unfold, type, field, question } = user;
  await upload('export.csv', lines(HEADER, ...ROWS));
  await see('There is no value column');
  await giveNumbers(user, 'Priority', { Low: 1, Medium: 4, High: 10 });
  await see('The column has no number, only “M”, “L”, “S”');
  await giveNumbers(user, 'Size', { S: 1, M: 3, L: 5 });
  await press('Leave those rows out');
  await field('How many periods').fill('3');
  await press('Plan them');
  await type('Discount', '100%');
  await unfold('A capacity for each team');
  await field('Web', question).fill('5');
  await field('Mobile', question).fill('3');
  await press('Set the capacities');
  await see('Team Mobile has at most 3 in Size number, in each period');
  await user.view('Board');
  await user.choose('Lanes', 'No lanes', user.page);
  // A change is compared with the last plan that was shown, so that must be this one.
  await user.proven();
  return user;
}

// Each sprint is worth half of the one before. Web: 10 + (1 + 4)/2 + 10/4. Mobile: 10 + 4/2, and Widgets never fits.
const HEADLINE = 'Priority number 27';
const BOARD = { ...BEST, 'Sprint 1': ['Search', 'Push'], 'Not planned': ['Themes', 'Widgets'] };

t.test('from T-shirt sizes and priorities in words to three sprints for two teams', NEEDS_BROWSER, async (t) => {
  const { proven, board, choose, page, seriousFaults, complaints } = await reachSprints();
  t.equal(await proven(), HEADLINE);
  t.strictSame(await board(), BOARD);
  await choose('Lanes', 'Lanes by Team', page);
  t.has(await board(), {
    'Sprint 1, Mobile': ['Push'],
    'Sprint 1, Web': ['Search'],
    'Not planned, Mobile': ['Widgets'],
  });
  t.strictSame(await seriousFaults(), []);
  t.strictSame(complaints, []);
});

t.test('a card is dragged into the first sprint, its cost is read, and that is undone', NEEDS_BROWSER, async (t) => {
  const { page, field, proven, board, see, press, complaints } = await reachSprints();
  await page.getByRole('button', { name: /^Themes/ }).dragTo(field('Sprint 1'));
  // Web: 1 + 10/2 + (1 + 4)/4. Mobile: 10 + 4/4.
  await see('Priority number fell by 8.75, from 27 to 18.25.');
  await see('Came in: Themes (Sprint 1)');
  await see('Went out: Checkout (Sprint 3)');
  await see(/^Moved: .*Search \(Sprint 1 → Sprint 2\)/);
  t.strictSame((await board())['Sprint 1'], ['Themes', 'Push']);
  await press('Undo');
  await see('Priority number rose by 8.75');
  t.strictSame(await board(), BOARD);

  await page.getByRole('button', { name: /^Widgets/ }).focus();
  await page.keyboard.press('ArrowLeft');
  await see('No plan is possible');
  await page.keyboard.press('ArrowLeft');
  await field('Sprint 2').getByText('Widgets').waitFor();
  await page.keyboard.press('Delete');
  t.equal(await proven(), HEADLINE, 'the keyboard moves a card, and frees it');
  await page.keyboard.press('Control+z');
  await see('No plan is possible');
  t.strictSame(complaints, []);
});

t.test('the plan is compared with one that has a fifth less capacity', NEEDS_BROWSER, async (t) => {
  const { page, field, view, type, see, press, proven, seriousFaults } = await reachSprints();
  await view('Scenarios');
  await type('Name of the scenario', 'As staffed', page);
  await type('Scale all capacities', '80%');
  // With 4 points and 2.4, only Sign in and Help pages fit.
  await see('Priority number fell by 22, from 27 to 5.', field('From the first to the second'));
  await see('Priority number 27 Proven best', field('The first plan'));
  await see('4 of 4', field('The second plan'));
  await see('All capacities are scaled to 80%', field('The second plan'));
  t.strictSame(await seriousFaults(), []);
  await press('Work on As staffed');
  await see('The plan is the same.', field('From the first to the second'));
  t.equal(await proven(), HEADLINE);
});

t.test('a reload, the link in a fresh profile and the saved file give the same plan', NEEDS_BROWSER, async (t) => {
  const user = await reachSprints();
  await user.view('Scenarios');
  await user.type('Name of the scenario', 'Before', user.page);
  await user.view('Table');
  await user.choose('Pin Themes', 'Sprint 1', user.page);
  await user.see('Came in: Themes');
  await user.press('Share');
  const url = await user.field('Share link').inputValue();
  const saved = await user.download('Save');
  t.equal(saved.name, 'export.knapgraph.json');

  await user.page.reload();
  const [guest, opener] = [await stage.visit({ url }), await stage.visit()];
  await opener.upload(saved.name, saved.bytes);
  for (const { proven, view, board, see, complaints } of [user, guest, opener]) {
    t.equal(await proven(), 'Priority number 18.25');
    await view('Board');
    t.strictSame(await board(), {
      'Sprint 1': ['Themes', 'Push'],
      'Sprint 2': ['Search'],
      'Sprint 3': ['Sign in', 'Help pages', 'Offline'],
      'Not planned': ['Checkout', 'Widgets'],
    });
    await view('Scenarios');
    await see('Priority number 27 Proven best');
    t.strictSame(complaints, []);
  }
});

t.test('next week’s file keeps the pins, and what no longer matches is said', NEEDS_BROWSER, async (t) => {
  const { page, view, choose, upload, see, press, field, proven, board } = await reachSprints();
  await view('Table');
  await choose('Pin Themes', 'Sprint 1', page);
  await choose('Pin Offline', 'Out', page);
  const next = [...ROWS.filter((row) => !row.startsWith('Offline')).reverse(), 'Reports,A-10,To Do,Data,S,High,'];
  await upload('next.csv', lines(HEADER, ...next), 'Replace the file');
  await see('New: Reports. No longer to plan: Offline.');
  await see('The pin of “Offline” (Out) does not hold, since it is not among the items.');
  await see('rows with “Data” use none of those');
  t.equal(await proven(), 'Priority number 27.25');
  await view('Board');
  t.strictSame((await board())['Sprint 1'], ['Themes', 'Push', 'Reports']);

  await upload('later.csv', lines(HEADER, ...ROWS, 'Rewrite,A-11,To Do,Web,XL,Low,'), 'Replace the file');
  await see('“Numbers for words” does not list “XL”');
  await field('XL', page.locator('.trouble')).fill('8');
  await press('Use these numbers', page.locator('.trouble'));
  t.equal(await proven(), 'Priority number 17.25', 'the pin of Offline holds again');
});

t.test('the workbook is downloaded, and 400 rows are printed with the limits', NEEDS_BROWSER, async (t) => {
  const { page, upload, type, proven, download } = await stage.visit();
  const table = backlogOf(400);
  await upload('backlog.csv', table);
  await type('Capacity', '300');
  const { profit } = await plan(table, { capacity: '300' });
  t.equal(await proven(), `Value ${profit.toLocaleString('en')}`);
  const { name, bytes } = await download('Download the workbook');
  t.equal(name, 'backlog-plan.xlsx');
  t.strictSame((await read(bytes)).items, (await read(table)).items);
  t.has(await plan(bytes, { capacity: '300', includeWhere: 'selected:1', excludeWhere: 'selected:0' }), { profit });

  await page.evaluate(
    `addEventListener('beforeprint', () => (window.paper = document.querySelector('.printout').textContent))`,
  );
  const pages = (await page.pdf()).toString('latin1').match(/\/Type \/Page\b/g).length;
  const paper = await page.evaluate('paper');
  t.equal(paper.match(/(In|Out)[A-Z]\w+ \w+ \d+T-/g).length, 400);
  t.match(paper, 'Points: 300 of 300');
  t.ok(pages >= 6, `it takes ${pages} pages`);
});

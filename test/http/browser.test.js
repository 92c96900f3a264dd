import { once } from 'node:events';
import { createServer, request as send } from 'node:http';
import t from 'tap';
import { launchBrowser, NEEDS_BROWSER } from '../support/browser.js';
import { userOf } from '../support/page.js';
import { startService, until } from '../support/processes.js';

t.test('Swagger UI takes a key, runs examples, and shows the answer and a picture', NEEDS_BROWSER, async (t) => {
  const service = await startService({ KNAPGRAPH_API_KEYS: 'open-sesame' });
  const browser = await launchBrowser();
  t.teardown(() => Promise.all([browser.close(), service.stop()]));
  const page = await browser.newPage();
  await page.goto(service.url);

  await page.getByRole('button', { name: 'Authorize' }).click();
  await page.locator('.auth-container input').first().fill('open-sesame');
  await page.locator('.auth-container button.authorize').first().click();
  await page.locator('.close-modal').click();

  const solve = page.locator('#operations-Solving-solve');
  const live = solve.locator('.live-responses-table');
  const execute = () => solve.getByRole('button', { name: 'Execute' }).click();
  await solve.locator('.opblock-summary-control').click();
  await execute();
  t.match(await live.locator('.highlight-code').innerText(), /"status": "optimal"[^]*"billing"/);

  const other = page.locator('#operations-Solving-solveAs');
  await other.locator('.opblock-summary-control').click();
  await other.locator('.body-param-content-type select').selectOption('text/csv');
  await other.locator('[data-param-name=capacity] input').fill('8k');
  await other.getByRole('button', { name: 'Execute' }).click();
  const image = other.locator('.live-responses-table img');
  t.ok(await image.evaluate((own) => own.decode().then(() => own.naturalWidth > 500)));
  t.match(await other.locator('.curl').innerText(), /solve\.png\?capacity=8k[^]*text\/csv/);
});

/** Serves the service under /tools/plans, and nothing else. */
async function proxyOf(service) {
  const server = createServer((request, response) => {
    const [, path] = /^\/tools\/plans(\/.*|)$/.exec(request.url) ?? [];
    if (path === undefined) return response.writeHead(502).end();
    const { method, headers } = request;
    const relay = (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers));
    request.pipe(send(service.url + (path || '/'), { method, headers }, relay).on('error', () => response.destroy()));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}/tools/plans`,
    stop: () => (server.closeAllConnections(), server.close()),
  };
}

for (const basePath of ['/tools/plans/', undefined]) {
  t.test(
    `behind a proxy, with ${basePath ? 'a' : 'no'} base path, the page and Swagger UI work`,
    NEEDS_BROWSER,
    async (t) => {
      const [service, browser] = await Promise.all([startService({ KNAPGRAPH_BASE_PATH: basePath }), launchBrowser()]);
      const proxy = await proxyOf(service);
      t.teardown(() => Promise.all([browser.close(), proxy.stop(), service.stop()]));
      const { page, example, proven, complaints } = await userOf(
        await browser.newPage(),
        basePath ? proxy.url : `${proxy.url}/`,
      );
      const solve = page.locator('#operations-Solving-solve');
      await solve.locator('.opblock-summary-control').click();
      await solve.getByRole('button', { name: 'Execute' }).click();
      t.match(await solve.locator('.live-responses-table .highlight-code').innerText(), '"status": "optimal"');

      const link = page.getByRole('link', { name: 'the planning page' });
      await page.goto(await link.evaluate(({ href }) => href));
      await example('A backlog');
      t.equal(await proven(), 'Business Value 27');
      t.strictSame(complaints, []);
      if (!basePath) return;

      const body = JSON.stringify({ capacity: 1, items: [{ id: 'a' }] });
      const { headers, url } = await fetch(`${proxy.url}/v1/jobs`, {
        method: 'POST',
        body,
        headers: { 'content-type': 'application/json' },
      });
      const job = new URL(headers.get('location'), url);
      t.has(await until(async () => (await (await fetch(job)).json()).result), { selected: ['a'] });
    },
  );
}

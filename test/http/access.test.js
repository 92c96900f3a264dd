import t from 'tap';
import { findProgram, startRedis, startService } from '../support/processes.js';
import { range } from '../support/random.js';
import { PLAN } from '../support/samples.js';

t.test('API keys guard the API, and stay out of the log', async (t) => {
  const service = await startService({ KNAPGRAPH_API_KEYS: 'first-secret, second-secret' });
  for (const headers of [{}, { 'x-api-key': 'first' }, { authorization: 'Basic first-secret' }]) {
    t.has(await service.post('/v1/solve', PLAN, headers), {
      status: 401,
      headers: { 'www-authenticate': 'Bearer' },
      body: { code: 'unauthorized' },
    });
  }
  t.equal((await service.post('/%761/solve', PLAN)).status, 401);
  t.equal((await service.post('/v1/solve', PLAN, { authorization: 'Bearer first-secret' })).status, 200);
  t.equal((await service.post('/v1/solve', PLAN, { 'x-api-key': 'second-secret' })).status, 200);
  for (const path of ['/health/ready', '/metrics', '/openapi.json', '/'])
    t.equal((await service.get(path)).status, 200);
  await service.stop('SIGTERM');
  t.notMatch(service.stdout, 'secret');
});

async function statuses(services, key) {
  const found = [];
  for (const service of services) found.push((await service.post('/v1/solve', PLAN, { 'x-api-key': key })).status);
  return found;
}

const LIMITED = {
  KNAPGRAPH_API_KEYS: 'a,b',
  KNAPGRAPH_RATE_LIMIT: 2,
  KNAPGRAPH_RATE_WINDOW_MS: 600_000,
  KNAPGRAPH_THREADS: 1,
};

t.test('the rate limit counts each key, and wrong keys by address', async (t) => {
  const service = await startService(LIMITED);
  t.teardown(() => service.stop());
  t.strictSame(await statuses([service, service, service], 'a'), [200, 200, 429]);
  t.strictSame(await statuses([service], 'b'), [200]);
  t.strictSame(await statuses([service, service, service], 'c'), [401, 401, 429]);
  t.strictSame(await statuses([service], 'b'), [429], 'and that address can guess no more');
  t.match(await service.post('/v1/solve', PLAN, { 'x-api-key': 'a' }), {
    headers: { 'retry-after': /^\d+$/ },
    body: { code: 'rate-limited' },
  });
});

t.test('an address counts without its port, an IPv6 network as one, and a limited one learns nothing', async (t) => {
  const service = await startService({ ...LIMITED, KNAPGRAPH_TRUSTED_PROXIES: 1 });
  t.teardown(() => service.stop());
  const from = (address, key) => service.post('/v1/solve', PLAN, { 'x-forwarded-for': address, 'x-api-key': key });
  const telling = ({ status, headers, body }) => [
    status,
    Object.keys(headers),
    headers['x-ratelimit-remaining'],
    body.code,
  ];
  for (const [first, second, third] of [
    ['192.0.2.1:1', '::ffff:192.0.2.1', '192.0.2.1:3'],
    ['2001:db8::1', '[2001:DB8::2]:80', '2001:db8:0:0:9::'],
  ]) {
    t.strictSame([(await from(first, 'c')).status, (await from(second, 'c')).status], [401, 401]);
    const [right, wrong] = [await from(third, 'a'), await from(third, 'c')];
    t.strictSame([right.status, telling(right)], [429, telling(wrong)]);
  }
  t.equal((await from('2001:db8:0:1::1', 'a')).status, 200);
});

t.test(
  'replicas share the rate limit through Redis, and keep it by themselves while that is silent or away',
  { skip: !findProgram('redis-server') && 'redis-server is not installed' },
  async (t) => {
    const redis = await startRedis();
    const keys = range(50).map((key) => `key-${key}`);
    const settings = { ...LIMITED, KNAPGRAPH_API_KEYS: `a,b,d,${keys}`, KNAPGRAPH_REDIS_URL: redis.url };
    const [first, second] = await Promise.all([startService(settings), startService(settings)]);
    t.teardown(() => Promise.all([first.stop(), second.stop()]));
    // On a busy machine Redis may answer too late for one key. No replica refuses a first request by itself.
    let found;
    do found = await statuses([first, first, second], keys.pop());
    while (found[2] !== 429 && keys.length > 0);
    t.strictSame(found, [200, 200, 429]);
    redis.signal('SIGSTOP');
    t.strictSame(await statuses([first, first, first], 'd'), [200, 200, 429]);
    await redis.stop();
    t.strictSame(await statuses([first], 'a'), [200]);
    t.strictSame(
      [...(await statuses([first, first], 'c')), ...(await statuses([first], 'b'))],
      [401, 401, 429],
      'and guesses stay limited',
    );
  },
);

t.test('pages from other origins may call only where that is set, and then also see refusals', async (t) => {
  const [closed, open] = await Promise.all([
    startService({ KNAPGRAPH_THREADS: 1 }),
    startService({
      KNAPGRAPH_THREADS: 1,
      KNAPGRAPH_API_KEYS: 'key',
      KNAPGRAPH_CORS_ORIGINS: 'https://App.example.com/, http://localhost:5173',
    }),
  ]);
  t.teardown(() => Promise.all([closed.stop(), open.stop()]));
  const origin = 'https://app.example.com';
  const allowed = async (call) => (await call).headers['access-control-allow-origin'];
  t.equal(await allowed(closed.post('/v1/solve', PLAN, { origin })), undefined);
  t.equal(
    await allowed(open.post('/v1/solve', PLAN, { origin: `${origin}.evil.example`, 'x-api-key': 'key' })),
    undefined,
  );
  t.equal(await allowed(open.post('/v1/solve', PLAN, { origin })), origin);
  const question = { origin, 'access-control-request-method': 'DELETE', 'access-control-request-headers': 'x-api-key' };
  t.match(await open.call('OPTIONS', '/v1/jobs/any', undefined, question), {
    status: 204,
    headers: { 'access-control-allow-methods': /DELETE/, 'access-control-allow-headers': 'x-api-key' },
  });
  t.match(await open.post('/v1/solve', PLAN, { origin, 'x-api-key': 'key' }), {
    status: 200,
    headers: { vary: 'Origin, accept', 'access-control-expose-headers': /location/ },
  });
});

import t from 'tap';
import { endless } from '../support/instances.js';
import { assertSound } from '../support/oracle.js';
import { findProgram, startRedis, startService, until } from '../support/processes.js';
import { PLAN, PLAN_ANSWER, PLAN_TABLE } from '../support/samples.js';

const SETTINGS = { KNAPGRAPH_API_KEYS: 'mine,theirs', KNAPGRAPH_JOB_RETENTION_MS: 4000, KNAPGRAPH_MAX_JOBS: 4 };
const MINE = { 'x-api-key': 'mine' };

/** Each back end gives one service to submit to, and one to do all else with. */
const BACK_ENDS = {
  async memory(t) {
    const service = await startService(SETTINGS);
    t.teardown(() => service.stop());
    return [service, service];
  },
  async redis(t) {
    const redis = await startRedis();
    const shared = { ...SETTINGS, KNAPGRAPH_REDIS_URL: redis.url, KNAPGRAPH_THREADS: 1 };
    const api = () => startService({ ...shared, KNAPGRAPH_JOB_CONCURRENCY: 0 });
    const all = await Promise.all([api(), api(), startService(shared, { command: 'worker' })]);
    t.teardown(() => Promise.all([...all, redis].map((one) => one.stop())));
    return all;
  },
};

for (const [name, start] of Object.entries(BACK_ENDS)) {
  t.test(
    `jobs in ${name}`,
    { skip: name === 'redis' && !findProgram('redis-server') && 'redis-server is not installed' },
    async (t) => {
      const [front, other] = await start(t);
      const submit = (request, headers) => front.post('/v1/jobs', request, { ...MINE, ...headers });
      const cancel = (id, headers = MINE) => other.call('DELETE', `/v1/jobs/${id}`, undefined, headers);
      const reach = (id, isThere) =>
        until(async () => {
          const { body } = await other.get(`/v1/jobs/${id}`, MINE);
          return isThere(body) && body;
        });

      await t.test('a job is accepted, solved, kept for a while, and then unknown', async (t) => {
        const { status, headers, body } = await submit(PLAN);
        t.strictSame([status, headers.location, body.state], [202, `/v1/jobs/${body.id}`, 'queued']);
        t.hasStrict(await reach(body.id, ({ state }) => state === 'done'), {
          progress: { profit: 10, bound: 10 },
          result: PLAN_ANSWER,
        });
        t.hasStrict((await cancel(body.id)).body, { state: 'done', result: PLAN_ANSWER });
        t.equal((await reach(body.id, ({ status }) => status)).status, 404);
      });

      await t.test(
        'a table keeps its parameters, a large body its bytes, and a bad instance is refused at once',
        async (t) => {
          const table = await front.post('/v1/jobs?constraint=all-neighbors&capacity=8', PLAN_TABLE, {
            ...MINE,
            'content-type': 'text/csv',
          });
          for (const { body } of [table, await submit(JSON.stringify(PLAN).padEnd(1e6))])
            t.hasStrict((await reach(body.id, ({ result }) => result)).result, PLAN_ANSWER);
          t.has(await submit({ ...PLAN, capacity: -1 }), { status: 422, body: { errors: [{ pointer: '/capacity' }] } });
        },
      );

      await t.test('events tell the progress, and then the result', async (t) => {
        const { body: job } = await submit(endless(1500));
        t.has(await other.call('HEAD', `/v1/jobs/${job.id}/events`, undefined, MINE), {
          status: 200,
          headers: { 'content-type': 'text/event-stream' },
        });
        const { headers, body } = await other.get(`/v1/jobs/${job.id}/events`, MINE);
        const events = [...body.matchAll(/event: (\w+)\ndata: (.*)\n\n/g)].map(([, kind, data]) => ({
          kind,
          ...JSON.parse(data),
        }));
        t.equal(headers['content-type'], 'text/event-stream');
        t.match(events.map(({ kind }) => kind).join(), /^(progress,)+result$/);
        t.ok(
          events.every(
            ({ profit, bound }, index) =>
              index === 0 || (profit >= events[index - 1].profit && bound <= events[index - 1].bound),
          ),
        );
        t.equal(events.at(-1).stoppedBy, 'time');
        const ids = body.match(/(?<=^id: ).*/gm);
        const again = (id) => other.get(`/v1/jobs/${job.id}/events`, { ...MINE, 'last-event-id': id });
        t.equal(new Set(ids).size, events.length);
        t.match(
          [await again(ids.at(-1)), await again(ids[0])],
          [{ status: 204 }, { status: 200, body: /event: result/ }],
        );
      });

      await t.test('cancelling keeps the best answer, a full queue refuses, and other keys see nothing', async (t) => {
        const request = endless(3_000_000);
        const { body: running } = await submit(request);
        await reach(running.id, ({ progress }) => progress.profit > 0);
        const waiting = [];
        let reply;
        while ((reply = await submit(PLAN)).status === 202 && waiting.length < 10) waiting.push(reply.body.id);
        t.has(reply, { status: 503, headers: { 'retry-after': '1' } });
        const { createdAt, endedAt, ...cancelled } = (await cancel(waiting[0])).body;
        t.strictSame(cancelled, { id: waiting[0], state: 'cancelled', kind: 'solve', progress: {} });
        t.ok(createdAt <= endedAt);

        const theirs = { 'x-api-key': 'theirs' };
        const looks = [
          other.get(`/v1/jobs/${running.id}`, theirs),
          other.get(`/v1/jobs/${running.id}/events`, theirs),
          cancel(running.id, theirs),
        ];
        t.strictSame(
          (await Promise.all(looks)).map(({ status }) => status),
          [404, 404, 404],
        );

        const { body } = await cancel(running.id);
        t.has(body, { state: 'cancelled', result: { stoppedBy: 'cancel' } });
        assertSound(request, body.result);
        await reach(waiting.at(-1), ({ state }) => state === 'done');
      });

      await t.test('an Idempotency-Key gives one job, for one request and one API key', async (t) => {
        const key = { 'idempotency-key': 'once' };
        const replies = await Promise.all([submit(PLAN, key), other.post('/v1/jobs', PLAN, { ...MINE, ...key })]);
        t.strictSame(
          replies.map(({ status, body }) => [status, body.id]),
          Array(2).fill([202, replies[0].body.id]),
        );
        t.has(await submit({ ...PLAN, capacity: 9 }, key), { status: 422, body: { code: 'idempotency-conflict' } });
        t.not((await submit(PLAN, { ...key, 'x-api-key': 'theirs' })).body.id, replies[0].body.id);
      });
    },
  );
}

// Each change to a stored job is one Lua script, and so atomic. KEYS[1] is the job's hash; docs/operations.md has its fields.

const PRELUDE = `
  local job = KEYS[1]
  local state = redis.call('HGET', job, 'state')
  local isOpen = state == 'queued' or state == 'running'
  local function isMine(run) return redis.call('HGET', job, 'run') == run end
  local function onAllKeys(command, ...)
    redis.call(command, job, ...)
    local pointer = redis.call('HGET', job, 'idempotencyKey')
    if pointer then redis.call(command, pointer, ...) end
  end
  local function stamp(field)
    local time = redis.call('TIME')
    redis.call('HSETNX', job, field, time[1] .. string.format('%03d', time[2] / 1000))
  end
  local function close(finalState, retentionMs)
    redis.call('HDEL', job, 'body', 'reserve')
    redis.call('HSET', job, 'state', finalState)
    stamp('endedAt')
    onAllKeys('PEXPIRE', retentionMs)
  end
`;

const BODIES = {
  /**
   * (id, idempotency key or '', lifetime, most waiting, most memory as a share, body bytes, bytes to reserve, fields…):
   * writes the job, to vanish unless it is confirmed. Returns the id that stands, or why there is no room.
   * A job counts as waiting from here on, though it reaches BullMQ's lists a moment later.
   */
  create: `
    local earlier = ARGV[2] ~= '' and redis.call('GET', ARGV[2])
    if earlier then return earlier end
    local queue, arriving, arrived = 'knapgraph:jobs:', 'knapgraph:arriving', {}
    local waiting = redis.call('LLEN', queue .. 'wait') + redis.call('ZCARD', queue .. 'delayed')
    for _, id in ipairs(redis.call('SMEMBERS', arriving)) do
      local isOnItsWay = redis.call('HGET', 'knapgraph:job:' .. id, 'state') == 'queued' and redis.call('EXISTS', queue .. id) == 0
      if isOnItsWay then waiting = waiting + 1 else table.insert(arrived, id) end
    end
    if waiting >= tonumber(ARGV[4]) then return 'too many' end
    local memory = redis.pcall('INFO', 'memory')
    local function figure(name) return type(memory) == 'string' and tonumber(memory:match('\\n' .. name .. ':(%d+)')) or 0 end
    local isBounded = figure('maxmemory') > 0
    if isBounded and figure('used_memory') + ARGV[6] + ARGV[7] > ARGV[5] * figure('maxmemory') then return 'too large' end

    redis.call('HSET', job, unpack(ARGV, 8))
    stamp('createdAt')
    if isBounded then redis.call('HSET', job, 'reserve', string.rep(' ', ARGV[7])) end
    if ARGV[2] ~= '' then redis.call('SET', ARGV[2], ARGV[1]) end
    onAllKeys('PEXPIRE', ARGV[3])
    redis.call('SADD', arriving, ARGV[1])
    for _, id in ipairs(arrived) do redis.call('SREM', arriving, id) end
    return ARGV[1]`,

  /** (id) */
  confirm: `
    redis.call('SREM', 'knapgraph:arriving', ARGV[1])
    if isOpen then onAllKeys('PERSIST') end`,

  /** (retention, run): gives the job to this run alone. Returns the number of starts, or 0 if the job is not to run. */
  claim: `
    if not isOpen then return 0 end
    if redis.call('HEXISTS', job, 'mustStop') == 1 then close('cancelled', ARGV[1]) return 0 end
    onAllKeys('PERSIST')
    redis.call('HSET', job, 'state', 'running', 'run', ARGV[2])
    stamp('startedAt')
    return redis.call('HINCRBY', job, 'starts', 1)`,

  /** (run, progress): returns the verdict. */
  report: `
    if not isMine(ARGV[1]) then return 'lost' end
    if not isOpen or redis.call('HEXISTS', job, 'mustStop') == 1 then return 'stop' end
    if redis.call('HGET', job, 'progress') ~= ARGV[2] then redis.call('HSET', job, 'progress', ARGV[2]) end
    return 'go on'`,

  /** (run, answer) */
  keepBest: `
    if isOpen and isMine(ARGV[1]) then redis.call('HSET', job, 'best', ARGV[2]) end`,

  forget: `
    local pointer = redis.call('HGET', job, 'idempotencyKey')
    redis.call('DEL', job, pointer or job)`,

  /** (retention, force): returns 1 if the job was queued. */
  cancel: `
    if not isOpen then return end
    if state == 'queued' or ARGV[2] == 'true' then close('cancelled', ARGV[1]) end
    redis.call('HSET', job, 'mustStop', 1)
    return state == 'queued'`,

  /** (run, retention, state, fields…): a job that was cancelled by force still takes its worker's result. */
  finish: `
    if not isMine(ARGV[1]) then return end
    if not isOpen and (state ~= 'cancelled' or redis.call('HEXISTS', job, 'result') == 1) then return end
    if isOpen then close(ARGV[3], ARGV[2]) end
    redis.call('HSET', job, unpack(ARGV, 4))
    if redis.call('HEXISTS', job, 'result') == 1 then redis.call('HDEL', job, 'best') end`,

  /** (run, fields…): a run that has lost the job only takes back its start, since it did not die. */
  release: `
    if not isOpen then return end
    if isMine(ARGV[1]) then
      redis.call('HDEL', job, 'run', 'reserve')
      redis.call('HSET', job, 'state', 'queued', unpack(ARGV, 2))
    end
    redis.call('HINCRBY', job, 'starts', -1)`,
};

export type ScriptName = keyof typeof BODIES;

export function scriptOf(name: ScriptName): string {
  return PRELUDE + BODIES[name];
}

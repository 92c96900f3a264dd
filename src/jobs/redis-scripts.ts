// Each change to a stored job is one Lua script, and so atomic. KEYS[1] is the job's hash; docs/operations.md has its fields.

const PRELUDE = `
  local job = KEYS[1]
  local state = redis.call('HGET', job, 'state')
  local isOpen = state == 'queued' or state == 'running'
  local function onAllKeys(command, ...)
    redis.call(command, job, ...)
    local pointer = redis.call('HGET', job, 'idempotencyKey')
    if pointer then redis.call(command, pointer, ...) end
  end
  local function close(finalState, retentionMs)
    redis.call('HDEL', job, 'body')
    redis.call('HSET', job, 'state', finalState)
    onAllKeys('PEXPIRE', retentionMs)
  end
`;

const BODIES = {
  /** (id, idempotency key or '', lifetime, fields…): writes the job, to vanish unless it is confirmed. Returns the id that stands. */
  create: `
    local earlier = ARGV[2] ~= '' and redis.call('GET', ARGV[2])
    if earlier then return earlier end
    redis.call('HSET', job, unpack(ARGV, 4))
    if ARGV[2] ~= '' then redis.call('SET', ARGV[2], ARGV[1]) end
    onAllKeys('PEXPIRE', ARGV[3])
    return ARGV[1]`,

  confirm: `if isOpen then onAllKeys('PERSIST') end`,

  /** (retention): returns the number of starts, or 0 if the job is not to run. */
  claim: `
    if not isOpen then return 0 end
    if redis.call('HEXISTS', job, 'mustStop') == 1 then close('cancelled', ARGV[1]) return 0 end
    onAllKeys('PERSIST')
    redis.call('HSET', job, 'state', 'running')
    return redis.call('HINCRBY', job, 'starts', 1)`,

  /** (progress): returns 1 if the job is to go on. */
  report: `
    if not isOpen then return 0 end
    if redis.call('HGET', job, 'progress') ~= ARGV[1] then redis.call('HSET', job, 'progress', ARGV[1]) end
    return 1 - redis.call('HEXISTS', job, 'mustStop')`,

  /** (retention, force): returns 1 if the job was queued. */
  cancel: `
    if not isOpen then return end
    if state == 'queued' or ARGV[2] == 'true' then close('cancelled', ARGV[1]) end
    redis.call('HSET', job, 'mustStop', 1)
    return state == 'queued'`,

  /** (retention, state, fields…): a job that was cancelled by force still takes its worker's result. */
  finish: `
    if not isOpen and (state ~= 'cancelled' or redis.call('HEXISTS', job, 'result') == 1) then return end
    if isOpen then close(ARGV[2], ARGV[1]) end
    redis.call('HSET', job, unpack(ARGV, 3))`,

  /** (fields…) */
  release: `
    if not isOpen then return end
    redis.call('HSET', job, 'state', 'queued', unpack(ARGV))
    redis.call('HINCRBY', job, 'starts', -1)`,
};

export type ScriptName = keyof typeof BODIES;

export function scriptOf(name: ScriptName): string {
  return PRELUDE + BODIES[name];
}

/** No field of a request lies deeper than this, so nothing recurses on the input's own depth. */
const DEEPEST = 9;

/** Many clients write `null` for a field that is left out. What has none is not copied, and a list keeps its nulls. Linear. */
export function withoutNulls(value: unknown, depth = 0): unknown {
  if (typeof value !== 'object' || value === null || depth === DEEPEST) return value;
  if (Array.isArray(value)) {
    const entries = value.map((entry) => withoutNulls(entry, depth + 1));
    return entries.every((entry, place) => entry === value[place]) ? value : entries;
  }
  const fields = Object.entries(value as Record<string, unknown>);
  const kept = fields.filter(([, own]) => own !== null).map(([name, own]) => [name, withoutNulls(own, depth + 1)]);
  return fields.every(([, own], place) => own === kept[place]?.[1]) ? value : Object.fromEntries(kept);
}

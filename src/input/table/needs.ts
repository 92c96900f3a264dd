import type { TableParameters } from '../../generated/types.js';
import { SEPARATORS } from '../parameters.js';

const ANY_SEPARATOR = /[;|,\r\n]/;

/**
 * Returns a function from a cell to the lists of ids that it can mean, each of at most `most` ids. There is more than
 * one only if ids themselves hold separators, and the cell splits into known ids in several ways.
 */
export function needsReader(
  ids: string[],
  { needsSeparator }: TableParameters,
  most: number,
): (cell: string) => string[][] {
  const split = (cell: string, separator: string | RegExp): string[] =>
    cell
      .split(separator, 2 * most)
      .map((id) => id.trim())
      .filter(Boolean);
  if (needsSeparator) return (cell) => [split(cell, SEPARATORS[needsSeparator])];
  if (!ids.some((id) => ANY_SEPARATOR.test(id))) return (cell) => [split(cell, ANY_SEPARATOR)];

  const known = new Set(ids);
  return (cell) => {
    const readings = [ANY_SEPARATOR, ';', '|', ',', '\n'].map((separator) => split(cell, separator));
    const valid = readings.filter((reading) => reading.every((id) => known.has(id)));
    return valid.length > 0
      ? [...new Map(valid.map((reading) => [reading.join('\0'), reading])).values()]
      : [readings[0]];
  };
}

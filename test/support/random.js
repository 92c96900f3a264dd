/** A seeded generator (Lehmer's, modulo 2³¹ − 1), so that every failure can be repeated. */
export function seeded(seed) {
  let state = 1 + ((seed * 2_654_435_761) % 2_147_483_646);
  const fraction = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  const int = (least, most) =>
    least + Math.floor((fraction() + fraction() / 2 ** 31) * (1 - 2 ** -30) * (most - least + 1));
  const shuffle = (list) => {
    for (let index = list.length - 1; index > 0; index--) {
      const other = int(0, index);
      [list[index], list[other]] = [list[other], list[index]];
    }
    return list;
  };
  fraction();
  return { fraction, int, shuffle, pick: (list) => list[int(0, list.length - 1)], chance: (odds) => fraction() < odds };
}

export const range = (count) => Array.from({ length: count }, (_, index) => index);

/** Numbers in [0, 1) that depend on the seed alone, with `int(bound)`, `pick(items)` and `chance(probability)`. */
export function seededRandom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1)
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0
    return (Math.imul(state ^ (state >>> 16), 0x45d9f3b) >>> 0) / 2 ** 32
  }
  const int = (bound) => Math.floor(next() * bound)
  return Object.assign(next, { int, pick: (items) => items[int(items.length)], chance: (odds) => next() < odds })
}

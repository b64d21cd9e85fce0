/** Runs a generated graph's entries in turn through `load`, and returns all that they log. It also runs in a page. */
export async function observe(entries, load) {
  const lines = []
  const queue = []
  const show = (value) => {
    if (typeof value === 'function') return `function ${show(value.own)}`
    if (typeof value !== 'object' || !value) return String(value)
    return `{${Object.keys(value)
      .sort()
      .map((key) => `${key}:${show(value[key])}`)}}`
  }
  const soon = globalThis.setImmediate ?? setTimeout
  Object.assign(globalThis, {
    log: (...values) => void lines.push(values.map(show).join(' ')),
    later: (task) => void queue.push(task),
    pause: () => new Promise((resolve) => soon(resolve)),
  })
  for (const entry of entries) {
    lines.push(`entry ${entry}`)
    await load(entry)
    while (queue.length) lines.push(`later ${show(await queue.shift()())}`)
  }
  return lines
}

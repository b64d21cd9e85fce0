const duration = (ms) => (ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(ms < 10_000 ? 2 : 1)} s`)

/** Each figure's heading and unit. Less is better in all of them. */
export const FIGURES = {
  cold: { title: 'Cold', format: duration },
  rebuild: { title: 'Rebuild', format: duration },
  start: { title: 'Start to render', format: duration },
  restart: { title: 'Restart', format: duration },
  reload: { title: 'Reload', format: duration },
  edit: { title: 'Edit to update', format: duration },
  import: { title: 'Over bare Node', format: duration },
  memory: { title: 'Peak memory', format: (bytes) => `${Math.round(bytes / 1e6)} MB` },
  gzip: { title: 'Gzip', format: (bytes) => `${(bytes / 1000).toFixed(1)} kB` },
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}

/** The median of each figure that every sample has. */
export function summarize(samples) {
  const names = Object.keys(FIGURES).filter(
    (name) => samples.length > 0 && samples.every((sample) => sample[name] !== undefined),
  )
  return Object.fromEntries(names.map((name) => [name, median(samples.map((sample) => sample[name]))]))
}

/** The figures of one tool, for one kind of run on one app. */
export const figuresOf = (results, kind, app, tool) =>
  results.find((result) => result.kind === kind && result.app === app && result.tool === tool)?.figures

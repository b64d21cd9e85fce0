const closers = new Set<() => Promise<void>>()

async function closeAndExit(signal?: unknown): Promise<void> {
  await Promise.allSettled([...closers].map((close) => close()))
  process.exitCode ??= signal === 'SIGTERM' ? 143 : undefined
  process.exit()
}

/** Closes a server when the process is told to end, or its parent goes away. The result undoes that. */
export function closeOnTermination(close: () => Promise<void>): () => void {
  if (closers.size === 0) {
    process.once('SIGTERM', closeAndExit)
    if (process.env.CI !== 'true') process.stdin.on('end', closeAndExit)
  }
  closers.add(close)
  return () => {
    if (!closers.delete(close) || closers.size > 0) return
    process.off('SIGTERM', closeAndExit)
    process.stdin.off('end', closeAndExit)
  }
}

// A page runs its modules before its socket has connected, and an edit can fall in between.
import type { Update } from '../../../../../types/hmrPayload.js'
import type { DevEnvironment } from '../environment.ts'
import type { WebSocketServer } from './socket.ts'

/** Far longer than a socket takes to connect. */
const KEPT_FOR = 10_000

const missed = new WeakMap<DevEnvironment, Update[]>()

/** Keeps the updates that went out while no browser was connected. */
export function keepIfMissed(environment: DevEnvironment, updates: Update[]): void {
  if ((environment.hot as Partial<WebSocketServer>).clients?.size !== 0) return
  const isReplaced = (old: Update) =>
    updates.some((each) => each.path === old.path && each.acceptedPath === old.acceptedPath)
  missed.set(environment, [...recent(environment).filter((old) => !isReplaced(old)), ...updates])
}

/** A page that loaded after an edit has fetched the new version, so only what nobody has fetched is sent. */
export function sendMissed(environment: DevEnvironment): void {
  const updates = recent(environment).filter(({ acceptedPath }) => {
    const node = environment.moduleGraph._nodeAt(acceptedPath)
    return node && !node.transformResult && !environment._requests.has(node)
  })
  missed.delete(environment)
  if (updates.length > 0) environment.hot.send({ type: 'update', updates })
}

function recent(environment: DevEnvironment): Update[] {
  return missed.get(environment)?.filter(({ timestamp }) => Date.now() - timestamp < KEPT_FOR) ?? []
}

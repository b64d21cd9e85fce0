/** Wraps a message handler so that each call starts only when the one before has settled. */
export function inOrder<Message>(handle: (message: Message) => Promise<void>): (message: Message) => Promise<void> {
  let last: Promise<unknown> = Promise.resolve()
  return (message) => {
    const current = last.then(() => handle(message))
    last = current.catch(() => {})
    return current
  }
}

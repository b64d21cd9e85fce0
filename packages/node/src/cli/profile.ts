import fs from 'node:fs'
import { Session } from 'node:inspector'
import path from 'node:path'
import { promisify } from 'node:util'

let stop: (() => void) | undefined
let count = 0

/** Profiles until `stopProfiler` is called or the process ends. */
export async function startProfiler(name: true | string): Promise<void> {
  const session = new Session()
  session.connect()
  const post = promisify<string>(session.post.bind(session))
  await post('Profiler.enable')
  await post('Profiler.start')
  const file = path.resolve(`${name === true ? `vite-profile-${count++}` : name}.cpuprofile`)
  // A session on its own thread answers at once, so this works in an `exit` listener too.
  stop = () =>
    session.post('Profiler.stop', (error, result) => {
      if (error) throw error
      fs.writeFileSync(file, JSON.stringify(result.profile))
      console.log(`CPU profile written to ${file}`)
    })
  process.once('exit', stopProfiler)
}

/** Says whether a profile was running. */
export function stopProfiler(): boolean {
  const running = stop
  stop = undefined
  running?.()
  return running !== undefined
}

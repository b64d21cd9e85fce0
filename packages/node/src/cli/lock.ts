import fs from 'node:fs'
import path from 'node:path'
import type { ResolvedConfig } from '../config/types.ts'
import { codedError } from '../log/errors.ts'
import { resolvePath } from '../paths/normalize.ts'
import type { ResolvedServerUrls } from '../server/http/options.ts'

/** The file that a running command keeps in `<cacheDir>/lock`. Tools read it to find the project's server. */
interface LockRecord {
  command: 'dev' | 'build' | 'preview'
  root: string
  configFile: string | null
  mode: string
  /** Builds that write to different folders may run together. */
  outDir?: string
  pid: number
  /** Tells the holder from a later process that was given its number. */
  processStart?: string
  urls: ResolvedServerUrls | null
}

export interface Lock {
  publish(urls: ResolvedServerUrls | null): void
  release(): void
}

const IDENTITY = ['command', 'root', 'configFile', 'mode', 'outDir'] as const

/** The fields of a Linux process's status from its state on; nothing on other systems. */
function statusOf(pid: number): string[] | undefined {
  const status = attempt(() => fs.readFileSync(`/proc/${pid}/stat`, 'latin1'))
  return status?.slice(status.lastIndexOf(')') + 2).split(' ')
}

const START_FIELD = 19

function isRunning({ pid, processStart }: LockRecord): boolean {
  try {
    process.kill(pid, 0)
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPERM') return false
  }
  const status = statusOf(pid)
  return !status || (status[0] !== 'Z' && (!processStart || status[START_FIELD] === processStart))
}

/** The lock is a courtesy: a folder that cannot be read or written must not stop the command. */
function attempt<Value>(action: () => Value): Value | undefined {
  try {
    return action()
  } catch {
    return undefined
  }
}

function findRival(folder: string, own: LockRecord): LockRecord | undefined {
  for (const name of attempt(() => fs.readdirSync(folder)) ?? []) {
    const file = path.join(folder, name)
    const record: LockRecord | undefined = attempt(() => JSON.parse(fs.readFileSync(file, 'utf8')))
    if (!record || !(record.pid > 0) || record.pid === own.pid) continue
    if (!isRunning(record)) attempt(() => fs.unlinkSync(file))
    else if (IDENTITY.every((field) => record[field] === own[field])) return record
  }
  return undefined
}

/** Fails if the same command already runs for the project. */
export function takeLock(command: LockRecord['command'], config: ResolvedConfig): Lock {
  const { root, configFile = null, mode, cacheDir } = config
  const { pid } = process
  const outDir = command === 'build' ? resolvePath(root, config.build.outDir) : undefined
  const record: LockRecord = {
    command,
    root,
    configFile,
    mode,
    outDir,
    pid,
    processStart: statusOf(pid)?.[START_FIELD],
    urls: null,
  }
  const folder = path.join(cacheDir, 'lock')
  const rival = findRival(folder, record)
  if (rival) {
    const url = rival.urls?.local[0] ?? rival.urls?.network[0]
    const found = `Found another Vite ${command} process for this project${url ? ` at ${url}` : ''} (PID ${rival.pid}).`
    throw codedError('PROJECT_LOCKED', `${found}\nStop it, or pass --bypass-lock to run both.`)
  }
  const file = path.join(folder, `${command}-${pid}.json`)
  const lock: Lock = {
    publish: (urls) => attempt(() => fs.writeFileSync(file, JSON.stringify({ ...record, urls }, null, 2))),
    release: () => attempt(() => fs.unlinkSync(file)),
  }
  attempt(() => fs.mkdirSync(folder, { recursive: true }))
  lock.publish(null)
  process.once('exit', lock.release)
  return lock
}

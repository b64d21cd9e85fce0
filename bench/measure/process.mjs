import { spawn } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'

function read(file) {
  try {
    return fs.readFileSync(file, 'latin1')
  } catch {
    // The process has ended, or this is not Linux.
    return ''
  }
}

/** The resident bytes of a process and its descendants: their sum now, or any one's own peak if that is higher. */
function memoryOf(pid) {
  let [sum, peak] = [0, 0]
  for (const pending = [pid]; pending.length > 0;) {
    const next = pending.pop()
    const status = read(`/proc/${next}/status`)
    sum += Number(/VmRSS:\s*(\d+)/.exec(status)?.[1] ?? 0)
    peak = Math.max(peak, Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? 0))
    pending.push(...(read(`/proc/${next}/task/${next}/children`).match(/\d+/g) ?? []))
  }
  return Math.max(sum, peak) * 1024
}

/** Starts a command, and follows its time and the peak memory of its process tree. */
export function startProcess([command, ...args], cwd, env = {}) {
  const started = performance.now()
  const child = spawn(command, args, {
    cwd,
    // Extra certificates add 50 ms to every start of Node and nothing to native tools, and no run needs them.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NO_COLOR: '1', ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  })
  const elapsed = () => performance.now() - started
  let output = ''
  let memory = 0
  let timer
  const sample = () => {
    memory = Math.max(memory, memoryOf(child.pid))
    // Often at first, so that the peak of a short run is not missed.
    timer = setTimeout(sample, elapsed() < 2000 ? 5 : 25)
  }
  sample()
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (text) => (output = (output + text).slice(-2000)))
  const ended = once(child, 'exit')
    .then(([code, signal]) => ({ code: code ?? signal, time: elapsed() }))
    .finally(() => clearTimeout(timer))
  return {
    ended,
    elapsed,
    memory: () => memory || undefined,
    failure: (code) => new Error(`exited with ${code}\n${output}`),
    stop: () => (child.kill(), ended),
  }
}

export async function runProcess(command, cwd, env) {
  const running = startProcess(command, cwd, env)
  const { code, time } = await running.ended
  if (code !== 0) throw running.failure(code)
  return { time, memory: running.memory() }
}

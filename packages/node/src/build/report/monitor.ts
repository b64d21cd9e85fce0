// Follows a build through its phases, for the progress bar and `--timings`.
import type { Phase } from '../../bundler/output/session.ts'
import type { Build } from '../../bundler/scan/build.ts'
import { colors } from '../../log/colors.ts'
import type { BuildEnvironment } from '../environment.ts'
import { clearProgress, isTerminal, shareTerminal, showProgress } from './progress.ts'

type Step = Phase | 'close'

/** Each step's label, and the share of a usual build that lies before it. */
const STEPS: Record<Step, [string, number]> = {
  scan: ['transforming', 0],
  link: ['linking', 0.7],
  render: ['rendering chunks', 0.78],
  minify: ['minifying', 0.84],
  hash: ['hashing', 0.9],
  generate: ['finishing the bundle', 0.93],
  write: ['writing', 0.96],
  close: ['closing', 1],
}
const REDRAW_MS = 100
const HOOKS_SHOWN = 15

export function formatDuration(milliseconds: number): string {
  return milliseconds < 1000 ? `${Math.round(milliseconds)}ms` : `${(milliseconds / 1000).toFixed(2)}s`
}

export class BuildMonitor {
  #environment: BuildEnvironment
  #build: Build | undefined
  #step: Step | undefined
  #since = performance.now()
  #times = new Map<Step, number>()
  /** Only on a terminal. */
  #removeBar: (() => void) | undefined

  constructor(environment: BuildEnvironment) {
    const { logLevel = 'info', customLogger } = environment.config
    this.#environment = environment
    if (logLevel !== 'info' || customLogger || !isTerminal()) return
    const timer = setInterval(() => this.#draw(), REDRAW_MS).unref()
    const release = shareTerminal()
    this.#removeBar = () => (clearInterval(timer), release())
  }

  enter(step: Step, build: Build | undefined = this.#build): void {
    const { logger } = this.#environment
    const isFirst = !this.#times.has(step)
    this.#endStep()
    this.#step = step
    this.#build = build
    if (step === 'link' && isFirst) logger.info(`${colors.green('✓')} ${build?.stats().modules} modules transformed.`)
    if (step === 'write') clearProgress()
    if (this.#removeBar) return
    if ((step === 'scan' && isFirst) || step === 'render') logger.info(`${STEPS[step][0]}...`)
  }

  stop(): void {
    this.#removeBar?.()
    this.#endStep()
  }

  #endStep(): void {
    const now = performance.now()
    if (this.#step) this.#times.set(this.#step, (this.#times.get(this.#step) ?? 0) + now - this.#since)
    this.#step = undefined
    this.#since = now
  }

  finish(): void {
    this.stop()
    if (this.#environment.config.build.timings && this.#build) console.log(this.#timings(this.#build))
  }

  #draw(): void {
    const step = this.#step
    // Hooks that come after writing start other programs, whose output the bar cannot make way for.
    if (!step || step === 'write' || step === 'close') return
    const [label, before] = STEPS[step]
    const modules = this.#build?.stats().modules ?? 0
    // The number of modules is known only at the end, so the bar slows as it nears the next step.
    if (step === 'scan') showProgress((STEPS.link[1] * modules) / (modules + 1000), `${label} (${modules} modules)`)
    else showProgress(before, label)
  }

  #timings(build: Build): string {
    const hooks = [...build.hookTimes].filter(([, time]) => time >= 0.5).sort(([, left], [, right]) => right - left)
    const table = (title: string, rows: [string, number][]) => [
      colors.bold(title),
      ...rows.map(([name, time]) => `${formatDuration(time).padStart(9)}  ${name}`),
    ]
    const { modules, cacheHits } = build.stats()
    const inSteps = [...this.#times.values()].reduce((sum, time) => sum + time, 0)
    return [
      ...table('Phases', [['before this build (start-up, config)', performance.now() - inSteps], ...this.#times]),
      ...(hooks.length > 0 ? table('Plugin hooks', hooks.slice(0, HOOKS_SHOWN)) : []),
      `${colors.bold('Cache')} ${cacheHits} of ${modules} modules reused (${Math.floor((cacheHits / (modules || 1)) * 100)}%)`,
    ].join('\n')
  }
}

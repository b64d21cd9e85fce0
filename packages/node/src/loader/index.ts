// Built on its own, as load.cjs. Every entry of the package gets the shim from here, so a process has one instance.
import fs from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { CachedScript, type Work } from './code-cache.ts'

/** The shim is a script, which has neither `import()` nor `import.meta` of its own. */
type Shim = (
  module: { exports: Record<string, () => unknown> },
  require: (specifier: string) => unknown,
  importModule: (specifier: string, options?: ImportCallOptions) => Promise<unknown>,
  meta: Pick<ImportMeta, 'url' | 'filename' | 'dirname'>,
) => void

const filename = path.join(__dirname, 'shim.js')
const script = new CachedScript(filename, fs.readFileSync(filename))
const shim: Parameters<Shim>[0] = { exports: {} }
const meta = { url: pathToFileURL(filename).href, filename, dirname: __dirname }
const imported = new Map<string, unknown>()
const load = (specifier: string) => imported.get(specifier) ?? require(specifier)
script.run<Shim>()(shim, load, (specifier, options) => import(specifier, options), meta)

/** Gives the shim an ES module, which Node cannot `require` while it is being imported, or under some flags. */
export const provide = (specifier: string, namespace: unknown): void => void imported.set(specifier, namespace)

/** The exports of `packages/node/src/<name>.ts`. */
export const loadEntry = (name: string): unknown => shim.exports[name]()

/** To be called once the functions that `work` needs have run, and so have been compiled. */
export const keepCompiledCode = (work: Work): void => script.keep(work)

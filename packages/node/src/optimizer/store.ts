// The folder of bundled dependencies, and the record that lets the next start use it again.
import { randomBytes } from 'node:crypto'
import fs from 'node:fs/promises'
import path from 'node:path'
import { resolveAddon } from '../addon/resolve.ts'
import type { BaseEnvironment } from '../config/environment.ts'
import { fsUrl, isInNodeModules, isInside, relativePath, resolvePath } from '../paths/index.ts'
import { configHash, lockfileHash, shortHash } from './fingerprint.ts'
import type { DepOptimizationMetadata, OptimizedDepInfo } from './types.ts'

type Files = Record<string, OptimizedDepInfo>

/** What one run of the bundler added. */
export interface Layer {
  /** The ids of its entries. */
  entries: string[]
  /** The version of its other files. */
  version: string
  maps: 'written' | 'on-demand' | 'none'
  /** The files and folders that it was made from, and a digest of their state. */
  inputs: string[]
  stamp: string
  /** Its files, and where each module is in them. That is JSON, parsed only if another layer follows. */
  shared: { files: string[]; modules: string }
}

interface SavedRecord extends Omit<DepOptimizationMetadata, 'discovered' | 'depInfoList'> {
  layers: Layer[]
  /** The file that each entry's name meant from the root, which an install may change. */
  located: (string | null)[]
}

const RECORD = '_metadata.json'
/** Another server on the same project may still be writing files that our record does not list. */
const UNLISTED_GRACE_MS = 60_000

const MAX_NAME_LENGTH = 170

function fileNameOf(id: string): string {
  const spellings: Record<string, string> = { ' > ': '___', '.': '__', '#': '____', '+': '_____' }
  const name = id.replace(/ > |[^\w@$-]/g, (part) => spellings[part] ?? '_')
  return name.length > MAX_NAME_LENGTH ? `${name.slice(0, MAX_NAME_LENGTH - 9)}_${shortHash(id)}` : name
}

/** A version is drawn before its file is made, so that a URL can be given out at once. */
export const newVersion = () => randomBytes(4).toString('hex')

const mapFiles = (files: Files, change: (info: OptimizedDepInfo) => OptimizedDepInfo): Files =>
  Object.fromEntries(Object.entries(files).map(([id, info]) => [id, change(info)]))

/** The installed package that a path lies in. */
export const packageFolderOf = (file: string) => /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file)?.[0]

/** A package's manifest and folders decide how its imports resolve, so they count with its files. */
export function stampInputs(files: string[]): Pick<Layer, 'inputs' | 'stamp'> {
  const folders = new Set(files.filter(isInNodeModules).map((file) => file.slice(0, file.lastIndexOf('/'))))
  const packages = new Set([...folders].map(packageFolderOf))
  const manifests = [...packages].filter(Boolean).map((folder) => `${folder}/package.json`)
  const inputs = [...files, ...[...folders].filter((folder) => !folder.endsWith('/node_modules')), ...manifests]
  return { inputs, stamp: resolveAddon().stampFiles(inputs) }
}

export const isUnchanged = ({ inputs, stamp }: Layer) => resolveAddon().stampFiles(inputs) === stamp

export class Store {
  readonly folder: string
  /** The folder's URL, with a closing slash. */
  readonly url: string
  readonly metadata: DepOptimizationMetadata
  readonly layers: Layer[] = []
  /** Held in memory, so that what is served stays whole if another process replaces the folder. */
  readonly code = new Map<string, string | Buffer>()
  #environment: BaseEnvironment
  #locate!: (id: string) => string | null

  constructor(environment: BaseEnvironment) {
    const { name, config } = environment
    this.#environment = environment
    this.folder = resolvePath(config.cacheDir, name === 'client' ? 'deps' : `deps_${name}`)
    this.url = `${isInside(config.root, this.folder) ? `/${relativePath(config.root, this.folder)}` : fsUrl(this.folder)}/`
    const hashes = { hash: '', lockfileHash: '', configHash: '', browserHash: newVersion() }
    this.metadata = { ...hashes, optimized: {}, chunks: {}, discovered: {}, depInfoList: [] }
  }

  /** Reads the config, which plugins may change until the server starts. */
  open(locate: (id: string) => string | undefined): void {
    this.#locate = (id) => locate(id) ?? null
    const { metadata } = this
    metadata.lockfileHash = lockfileHash(this.#environment.config.root)
    metadata.configHash = configHash(this.#environment)
    metadata.hash = shortHash(metadata.lockfileHash + metadata.configHash)
  }

  /** A path for a new entry, which no other file has even where case is ignored. */
  fileFor(id: string): string {
    const plain = `${this.folder}/${fileNameOf(id)}`
    const isTaken = this.metadata.depInfoList.some(({ file }) => file.toLowerCase() === `${plain}.js`.toLowerCase())
    return `${plain}${isTaken ? `_${shortHash(id)}` : ''}.js`
  }

  /** Whether the file went into some layer. */
  holds(file: string): boolean {
    return this.layers.some(({ inputs }) => inputs.includes(file))
  }

  /** Takes over an earlier run's files. Otherwise it gives the reason, which is empty if there was no such run. */
  async restore(): Promise<true | string> {
    const { metadata, folder } = this
    const text = await fs.readFile(path.join(folder, RECORD), 'utf8').catch(() => undefined)
    if (text === undefined) return ''
    try {
      const saved: SavedRecord = JSON.parse(text)
      if (saved.lockfileHash !== metadata.lockfileHash) return 'lockfile has changed'
      if (saved.configHash !== metadata.configHash) return 'vite config has changed'
      const [optimized, chunks] = [saved.optimized, saved.chunks].map((files) =>
        mapFiles(files, (info) => ({
          ...info,
          file: resolvePath(folder, info.file),
          src: info.src && resolvePath(folder, info.src),
        })),
      )
      const isEdited = !saved.layers.every(isUnchanged)
      const hasMoved = Object.keys(optimized).some((id, index) => this.#locate(id) !== saved.located[index])
      if (isEdited || hasMoved) return 'a dependency has changed'
      const infos = [...Object.values(optimized), ...Object.values(chunks)]
      const contents = await Promise.all(infos.map(({ file }) => fs.readFile(file)))
      // Each file ends in its version, which exposes one that was cut short or belongs to another run.
      if (infos.some((info, index) => !contents[index].subarray(-32).includes(`v=${info.browserHash}`))) {
        return 'the cache is damaged'
      }
      infos.forEach(({ file }, index) => this.code.set(file, contents[index]))
      Object.assign(metadata, { optimized, chunks, depInfoList: infos, browserHash: saved.browserHash })
      this.layers.push(...saved.layers)
      return true
    } catch {
      return 'the cache is damaged'
    }
  }

  async save(): Promise<void> {
    const { folder, layers } = this
    const { discovered: _, depInfoList, ...metadata } = this.metadata
    const [optimized, chunks] = [metadata.optimized, metadata.chunks].map((files) =>
      mapFiles(files, ({ id, file, src, needsInterop, browserHash, fileHash }) => {
        return {
          id,
          src: src && relativePath(folder, src),
          file: relativePath(folder, file),
          needsInterop,
          browserHash,
          fileHash,
        }
      }),
    )
    const record: SavedRecord = {
      ...metadata,
      optimized,
      chunks,
      layers,
      located: Object.keys(optimized).map(this.#locate),
    }
    const draft = path.join(folder, `${RECORD}.${newVersion()}`)
    await fs.mkdir(folder, { recursive: true })
    await fs.writeFile(path.join(folder, 'package.json'), '{ "type": "module" }\n')
    await fs.writeFile(draft, JSON.stringify(record, undefined, 2))
    await fs.rename(draft, path.join(folder, RECORD))
    if (layers.length <= 1) await this.#removeUnlisted(new Set(depInfoList.map(({ file }) => path.basename(file))))
  }

  async #removeUnlisted(listed: Set<string>): Promise<void> {
    for (const name of await fs.readdir(this.folder)) {
      if (listed.has(name.replace(/\.map$/, ''))) continue
      const file = path.join(this.folder, name)
      const stats = await fs.lstat(file).catch(() => undefined)
      if (stats && Date.now() - stats.mtimeMs > UNLISTED_GRACE_MS) await fs.rm(file, { recursive: true, force: true })
    }
  }
}

// Keeps V8's bytecode for a script between processes. Node's own compile cache needs Node 22, and keeps only what
// the first process happened to run.
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import vm from 'node:vm'
import { crc32 } from 'node:zlib'

const WORK_BITS = { build: 1, serve: 2 }
export type Work = keyof typeof WORK_BITS

// A file starts with three 32-bit numbers. V8 checks only the length of the source, and trusts the bytecode.
const [CHECKSUM_AT, SOURCE_AT, WORK_AT, HEADER_SIZE] = [0, 4, 8, 12]

export class CachedScript {
  readonly #script: vm.Script
  readonly #file: string | undefined
  readonly #sourceSum: number
  /** The kinds of work whose functions the file holds. */
  #covered = 0

  constructor(filename: string, source: Buffer) {
    this.#file = cacheFileFor(filename)
    this.#sourceSum = crc32(source)
    const stored = this.#read()
    this.#script = new vm.Script(source.toString(), { filename, cachedData: stored?.subarray(HEADER_SIZE) })
    if (stored && !this.#script.cachedDataRejected) this.#covered = stored.readUInt32LE(WORK_AT)
  }

  run<Value>(): Value {
    return this.#script.runInThisContext()
  }

  /** Saves every function that has been compiled so far, unless an earlier process did so after the same work. */
  keep(work: Work): void {
    if (!this.#file || this.#covered & WORK_BITS[work]) return
    this.#covered |= WORK_BITS[work]
    const temporary = `${this.#file}.${Math.random().toString(36).slice(2)}`
    try {
      fs.mkdirSync(path.dirname(this.#file), { recursive: true, mode: 0o700 })
      if (!isPrivate(path.dirname(this.#file))) return
      const bytes = Buffer.concat([Buffer.alloc(HEADER_SIZE), this.#script.createCachedData()])
      bytes.writeUInt32LE(this.#sourceSum, SOURCE_AT)
      bytes.writeUInt32LE(this.#covered, WORK_AT)
      bytes.writeUInt32LE(crc32(bytes.subarray(SOURCE_AT)), CHECKSUM_AT)
      fs.writeFileSync(temporary, bytes)
      fs.renameSync(temporary, this.#file)
    } catch {
      // The next process compiles the script again.
      fs.rm(temporary, () => {})
    }
  }

  #read(): Buffer | undefined {
    try {
      if (!this.#file || !isPrivate(path.dirname(this.#file))) return undefined
      const bytes = fs.readFileSync(this.#file)
      const isWhole = bytes.readUInt32LE(CHECKSUM_AT) === crc32(bytes.subarray(SOURCE_AT))
      return isWhole && bytes.readUInt32LE(SOURCE_AT) === this.#sourceSum ? bytes : undefined
    } catch {
      return undefined
    }
  }
}

/** One file for each copy of the package and each Node. Coverage needs functions to be compiled anew. */
function cacheFileFor(script: string): string | undefined {
  const { env, versions, arch } = process
  if (env.NODE_DISABLE_COMPILE_CACHE || env.NODE_V8_COVERAGE || versions.bun || versions.deno) return undefined
  const folder = `vivace-code-${process.getuid?.() ?? 'cache'}`
  return path.join(os.tmpdir(), folder, `${versions.node}-${arch}-${crc32(script).toString(16)}`)
}

/** Whoever can write to the folder can run code as this user. On Windows each user has a temporary folder. */
function isPrivate(folder: string): boolean {
  const stats = fs.lstatSync(folder, { throwIfNoEntry: false })
  if (!stats?.isDirectory()) return false
  return !process.getuid || (stats.uid === process.getuid() && (stats.mode & 0o077) === 0)
}

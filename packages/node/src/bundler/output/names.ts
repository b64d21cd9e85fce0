// File name patterns, hashes in their alphabets, and names that collide.
import path from 'node:path'
import { codedError } from '../../log/errors.ts'
import type { HashCharacters } from './types.ts'

const DEFAULT_HASH_LENGTH = 8
const MAX_HASH_LENGTH = 21

/** Replaces what some file system or a URL would refuse. */
export function sanitizeFileName(name: string): string {
  const [drive] = /^(?:[a-z]:)?/i.exec(name)!
  // oxlint-disable-next-line no-control-regex
  return drive + name.slice(drive.length).replace(/[\0-\x1f\x7f"#$%&*+,:;<=>?[\]^`{|}]/g, '_')
}

/** Whether the name starts from somewhere other than the output folder, or climbs out of it. */
export function isPathLike(name: string): boolean {
  const leaves = name.includes('..') && /^\.\.(?:\/|$)/.test(path.posix.normalize(name.replaceAll('\\', '/')))
  return leaves || /^(?:\.{0,2}[/\\]|[a-z]:[/\\]|\.\.?$)/i.test(name)
}

/** Fills `[field]` and `[hash:length]`. `option` names the pattern in messages. */
export function fillPattern(
  option: string,
  pattern: string,
  fields: Record<string, string>,
  hash: (length: number) => string,
): string {
  const invalid = (problem: string) =>
    codedError('VALIDATION_ERROR', `Invalid pattern "${pattern}" for "output.${option}": ${problem}`)
  if (typeof pattern !== 'string') throw invalid('it has to be a string.')
  if (isPathLike(pattern)) {
    throw invalid('patterns can be neither absolute nor relative paths. Write a subfolder as "folder/name".')
  }
  return pattern.replace(/\[(\w+)(?::(\d+))?\]/g, (text, field: string, digits?: string) => {
    if (field !== 'hash' && field !== 'chunkhash') return Object.hasOwn(fields, field) ? fields[field] : text
    const length = Number(digits ?? DEFAULT_HASH_LENGTH)
    if (length < 1 || length > MAX_HASH_LENGTH) throw invalid(`a hash has 1 to ${MAX_HASH_LENGTH} characters.`)
    return hash(length)
  })
}

export function formatHash(digest: string, characters: HashCharacters, length: number): string {
  if (characters === 'hex') return digest.slice(0, length)
  if (characters === 'base36') return BigInt(`0x${digest}`).toString(36).padStart(length, '0').slice(-length)
  return Buffer.from(digest, 'hex').toString('base64url').slice(0, length)
}

/** Names that differ only in case are one file on Windows and macOS. */
export class TakenNames {
  #names = new Set<string>()

  has(name: string): boolean {
    return this.#names.has(name.toLowerCase())
  }

  add(name: string): string {
    this.#names.add(name.toLowerCase())
    return name
  }

  /** Takes the name, or the first free one of `name2.ext`, `name3.ext` and so on. */
  addUnique(name: string): string {
    const extension = path.posix.extname(name)
    let candidate = name
    for (let count = 2; this.has(candidate); count++) {
      candidate = name.slice(0, name.length - extension.length) + count + extension
    }
    return this.add(candidate)
  }
}

/** Stand-ins for hashes in chunk names, as long as the hash where that is possible, so that no code moves. */
export class HashPlaceholders {
  readonly all = new Map<string, { chunk: number; length: number }>()

  create(chunk: number, length: number): string {
    const placeholder = `!~{${this.all.size.toString(36).padStart(length - 5, '0')}}~`
    this.all.set(placeholder, { chunk, length })
    return placeholder
  }

  fill(name: string, hash: (placeholder: string, length: number) => string): string {
    return name.replace(/!~\{\w+\}~/g, (text) => {
      const found = this.all.get(text)
      return found ? hash(text, found.length) : text
    })
  }
}

// How one built file refers to another, by `base` and `experimental.renderBuiltUrl`.
import { encodeFileName, relativeFileName, relativeUrlExpression } from '../bundler/output/file-url.ts'
import type { InternalModuleFormat } from '../bundler/output/types.ts'
import type { PartialEnvironment } from '../config/environment.ts'
import { codedError } from '../log/errors.ts'
import { encodeURIPath, joinUrlSegments } from '../paths/index.ts'

export interface BuiltFile {
  type: 'asset' | 'public'
  /** Relative to the output folder, and not encoded. */
  fileName: string
  /** A query or fragment to keep. */
  postfix?: string
}

/** An encoded URL, or the code that computes one. */
export type BuiltUrl = string | { runtime: string }
type HostType = 'js' | 'css' | 'html'

export function hasRelativeBase({ base }: { base: string }): boolean {
  return base === '' || base === './'
}

/** `fromRelative` gets the encoded URL relative to the host, when the URL is to be relative. */
export function builtUrl(
  environment: PartialEnvironment,
  { type, fileName, postfix = '' }: BuiltFile,
  host: { hostId: string; hostType: HostType },
  fromRelative: (relativeUrl: string) => BuiltUrl,
): BuiltUrl {
  const { config } = environment
  const ssr = config.consumer === 'server'
  const answer = config.experimental.renderBuiltUrl?.(fileName + postfix, { ...host, type, ssr })
  if (answer && typeof answer === 'string') return encodeURIPath(answer)
  const choice = typeof answer === 'object' ? answer : undefined
  if (choice?.runtime) return { runtime: choice.runtime }
  if ((choice?.relative ?? hasRelativeBase(config)) && !ssr) {
    return fromRelative(encodeFileName(relativeFileName(host.hostId, fileName)) + postfix)
  }
  return joinUrlSegments(config.base, encodeFileName(fileName)) + postfix
}

/** The URL by which the chunk `chunkId` refers to a file. */
export function urlInScript(
  environment: PartialEnvironment,
  file: BuiltFile,
  chunkId: string,
  format: string,
): BuiltUrl {
  const runsAs = environment.config.isWorker && format === 'iife' ? 'worker' : (format as InternalModuleFormat)
  const host = { hostId: chunkId, hostType: 'js' } as const
  return builtUrl(environment, file, host, (url) => ({ runtime: relativeUrlExpression(runsAs, url) }))
}

/** A URL as an expression that is safe in any position. */
export function urlExpression(url: BuiltUrl): string {
  return typeof url === 'string' ? JSON.stringify(url) : `(${url.runtime})`
}

/** The encoded URL by which the style sheet or page `hostId`, a name in the output folder, refers to a file. */
export function urlInText(
  environment: PartialEnvironment,
  file: BuiltFile,
  hostId: string,
  hostType: 'css' | 'html',
): string {
  const url = builtUrl(environment, file, { hostId, hostType }, (to) => (to.startsWith('../') ? to : `./${to}`))
  if (typeof url === 'string') return url
  throw codedError(
    'INVALID_OPTION',
    `{ runtime: "${url.runtime}" } is not supported for assets in ${hostType} files: ${file.fileName}\n` +
      'Have `experimental.renderBuiltUrl` return a string or `{ relative }` when `hostType` is not "js".',
  )
}

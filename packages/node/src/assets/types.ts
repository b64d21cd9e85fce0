import type { ResolvedConfig } from '../config/types.ts'

const IMAGES = 'apng bmp png jpe?g jfif pjpeg pjp gif svg ico webp avif cur jxl'
const MEDIA = 'mp4 webm ogg mp3 wav flac aac opus mov m4a vtt'
const FONTS = 'woff2? eot ttf otf'
const DOCUMENTS = 'webmanifest pdf txt'

/** The extensions, as regular expression sources, whose import gives a URL. `client.d.ts` declares the same. */
export const KNOWN_ASSET_TYPES: string[] = [IMAGES, MEDIA, FONTS, DOCUMENTS].join(' ').split(' ')

/** Matches an id with one of the known extensions, with or without a query. */
export const DEFAULT_ASSETS_RE: RegExp = new RegExp(`^[^?]*\\.(?:${KNOWN_ASSET_TYPES.join('|')})(?:[?#]|$)`, 'i')

/** Hook filter patterns for every id that `config.assetsInclude` can accept. */
export function assetIdPatterns(config: ResolvedConfig): (string | RegExp)[] {
  const patterns: (string | RegExp)[] = [DEFAULT_ASSETS_RE]
  // Users describe files, but a filter sees the query too.
  for (const pattern of config.rawAssetsInclude) {
    if (typeof pattern === 'string') patterns.push(pattern, `${pattern}[?#]*`)
    else patterns.push(new RegExp(pattern.source.replace(/(?<!\\)\$(?=$|[|)])/g, '(?:[?#]|$)'), pattern.flags))
  }
  return patterns
}

const EXTRA_MIME_TYPES: Record<string, string> = {
  ico: 'image/x-icon',
  cur: 'image/x-icon',
  flac: 'audio/flac',
  eot: 'application/vnd.ms-fontobject',
}

/** Loads the table of media types, completed for the known assets. */
export async function loadMimeTypes(): Promise<(file: string) => string | undefined> {
  const { lookup, mimes } = await import('mrmime')
  Object.assign(mimes, EXTRA_MIME_TYPES)
  return lookup
}

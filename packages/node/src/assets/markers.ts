// A built file's URL depends on the file that mentions it, so a marker stands in for it until that one is named.
import { createHash } from 'node:crypto'

export const ASSET_MARKER_RE: RegExp = /__VITE_(?:PUBLIC_)?ASSET__/

export const ASSET_MARKERS: RegExp = /__VITE_ASSET__([\w$]+)__(?:\$_(.*?)__)?|__VITE_PUBLIC_ASSET__([\da-f]{8})__/g

const publicUrls = new Map<string, string>()

export interface MarkedFile {
  type: 'asset' | 'public'
  /** Relative to the output folder, and not yet encoded as a URL. */
  fileName: string
  /** The query and fragment, if the marker holds them. */
  postfix: string
}

export function assetMarker(referenceId: string): string {
  return `__VITE_ASSET__${referenceId}__`
}

/** `pathname` is the file's root-relative URL, decoded. */
export function publicMarker(pathname: string): string {
  let key = pathname
  do key = createHash('sha256').update(key).digest('hex').slice(0, 8)
  while ((publicUrls.get(key) ?? pathname) !== pathname)
  publicUrls.set(key, pathname)
  return `__VITE_PUBLIC_ASSET__${key}__`
}

/** The root-relative URL behind the key of a public marker. */
export function publicUrlOfKey(key: string): string | undefined {
  return publicUrls.get(key)
}

/** Replaces each marker with what `render` makes of its file. */
export function replaceAssetMarkers(
  text: string,
  context: { getFileName(referenceId: string): string },
  render: (file: MarkedFile, marker: string, offset: number) => string,
): string {
  return text.replace(ASSET_MARKERS, (marker, referenceId?: string, postfix = '', key = '', offset = 0) => {
    if (referenceId) {
      return render({ type: 'asset', fileName: context.getFileName(referenceId), postfix }, marker, offset)
    }
    const url = publicUrls.get(key)
    return url ? render({ type: 'public', fileName: url.slice(1), postfix: '' }, marker, offset) : marker
  })
}

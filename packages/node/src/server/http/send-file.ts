import fs from 'node:fs'
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http'
import path from 'node:path'
import { pipeline } from 'node:stream'
import { lookup } from 'mrmime'
import type { Permit } from '../gate.ts'
import { sendStatus, setHeaders } from './send.ts'

const ENCODINGS: Record<string, string | undefined> = { '.gz': 'gzip', '.br': 'br' }

/** Streams a file, with its ETag and the range that was asked for. */
export function sendFile(
  req: IncomingMessage,
  res: ServerResponse,
  permit: Permit,
  headers?: OutgoingHttpHeaders,
): void {
  const { size, mtime } = permit.stats
  const etag = `W/"${size}-${mtime.getTime()}"`
  if (req.headers['if-none-match'] === etag) return sendStatus(res, 304)

  const range = parseRange(req.headers.range, size)
  if (range && (range.start >= size || range.start > range.end)) {
    res.setHeader('Content-Range', `bytes */${size}`)
    return sendStatus(res, 416)
  }
  // Opened before any header is set, so that a file that cannot be read is an ordinary error.
  const fd = fs.openSync(permit.file, 'r')
  // A file that was compressed ahead, as game engines export them, is for the browser to unpack.
  const encoding = ENCODINGS[path.extname(permit.name)]
  const name = encoding ? permit.name.slice(0, -3) : permit.name
  res.statusCode = range ? 206 : 200
  setHeaders(res, {
    'Content-Type': res.getHeader('Content-Type') ?? mediaType(name) ?? '',
    'Content-Encoding': encoding,
    'Content-Length': range ? range.end - range.start + 1 : size,
    'Content-Range': range && `bytes ${range.start}-${range.end}/${size}`,
    'Accept-Ranges': 'bytes',
    'Last-Modified': mtime.toUTCString(),
    'Cache-Control': 'no-cache',
    ETag: etag,
  })
  setHeaders(res, headers)
  if (req.method === 'HEAD' || size === 0) {
    fs.closeSync(fd)
    return void res.end()
  }
  // A browser that stops reading is no fault of ours, and the stream closes the file either way.
  pipeline(fs.createReadStream('', { fd, start: 0, end: size - 1, ...range }), res, () => {})
}

function mediaType(file: string): string | undefined {
  // The registered type of `.ts` is a video format.
  if (/\.(?:[cm]?[jt]s|[jt]sx)$/.test(file)) return 'text/javascript'
  return lookup(path.extname(file)) ?? (file.endsWith('.ico') ? 'image/x-icon' : undefined)
}

/** Several ranges, or one that makes no sense, get the whole file, as HTTP allows. */
function parseRange(header: string | undefined, size: number): { start: number; end: number } | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header ?? '') ?? []
  if (!first) return last ? { start: Math.max(size - Number(last), 0), end: size - 1 } : undefined
  return { start: Number(first), end: Math.min(last ? Number(last) : Infinity, size - 1) }
}

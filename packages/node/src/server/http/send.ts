import { createHash } from 'node:crypto'
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http'
import { inlineMapComment } from '../../code/spelling.ts'
import type { TransformResult } from '../types.ts'

export interface SendOptions {
  etag?: string
  cacheControl?: string
  headers?: OutgoingHttpHeaders
  /** Appended to scripts and style sheets as a comment. */
  map?: TransformResult['map']
}

export const IMMUTABLE = 'max-age=31536000,immutable'

const CONTENT_TYPES: Record<string, string> = {
  js: 'text/javascript',
  css: 'text/css',
  html: 'text/html',
  json: 'application/json',
}

export function etagOf(content: string | Buffer): string {
  return `W/"${content.length.toString(16)}-${createHash('sha1').update(content).digest('base64url')}"`
}

export function setHeaders(res: ServerResponse, headers: OutgoingHttpHeaders = {}): void {
  for (const [name, value] of Object.entries(headers)) if (value !== undefined) res.setHeader(name, value)
}

export function withInlineMap(type: 'js' | 'css', code: string, map: object): string {
  return `${code}\n${inlineMapComment(type, JSON.stringify(map))}`
}

/** Answers with `content`, or with a 304 if the client has it. `type` is `js`, `css`, `html`, `json` or a media type. */
export function send(
  req: IncomingMessage,
  res: ServerResponse,
  content: string | Buffer,
  type: string,
  { etag = etagOf(content), cacheControl = 'no-cache', headers, map }: SendOptions = {},
): void {
  if (res.writableEnded) return
  if (req.headers['if-none-match'] === etag) return sendStatus(res, 304)
  res.statusCode = 200
  setHeaders(res, { 'Content-Type': CONTENT_TYPES[type] ?? type, 'Cache-Control': cacheControl, Etag: etag })
  setHeaders(res, headers)
  if (req.method === 'HEAD') res.end()
  else res.end(map?.mappings && (type === 'js' || type === 'css') ? withInlineMap(type, String(content), map) : content)
}

/** `text` goes out as plain text, so it may quote the request. */
export function sendStatus(res: ServerResponse, status: number, text?: string): void {
  res.statusCode = status
  if (text === undefined) return void res.end()
  setHeaders(res, { 'Content-Type': 'text/plain', 'X-Content-Type-Options': 'nosniff' })
  res.end(text)
}

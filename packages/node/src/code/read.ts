import { isUtf8 } from 'node:buffer'
import fs from 'node:fs'
import { diagnosticsOf, scriptAddon, succeeded } from '../addon/script.ts'
import { errorFromDiagnostic } from '../log/errors.ts'

const MAX_FILE_SIZE = 256 << 20

/** Decodes a file's bytes by their byte-order mark, as UTF-8, or by the charset that they declare. */
export function decodeText(file: string, bytes: Buffer): string {
  // UTF-16 without a mark is valid UTF-8, with a zero among its first two bytes.
  const isClean = bytes[0] !== 0 && bytes[1] !== 0 && bytes.length <= MAX_FILE_SIZE && isUtf8(bytes)
  if (!isClean) return succeeded(scriptAddon().decodeText(file, bytes)).code!
  return bytes.toString('utf8', bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0)
}

/** Fails as `fs.readFileSync` does, or with `INVALID_ENCODING` or `FILE_TOO_LARGE`. */
export function readText(file: string): string {
  return decodeText(file, fs.readFileSync(file))
}

/** Throws `NESTING_TOO_DEEP` for text that would overflow the stack of a recursive parser. */
export function checkNesting(file: string, text: string): void {
  succeeded(scriptAddon().checkNesting(file, text))
}

/** Parses a file of settings. `code` names the failure, which has a line and a frame. */
export function parseJson<Value>(file: string, text: string, code: string): Value {
  try {
    return JSON.parse(text)
  } catch (cause) {
    // Node's message does not always tell the place.
    const steps = new (scriptAddon().ScriptSteps)(JSON.stringify({ json: { namedExports: false, stringifyAbove: 0 } }))
    const outcome = steps.transform(file, text, 'json', false).runSync()
    const [found = { severity: 'error', message: (cause as Error).message, id: file }] = diagnosticsOf(outcome)
    throw errorFromDiagnostic({ ...found, code })
  }
}

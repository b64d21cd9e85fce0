import path from 'node:path'
import { resolvePath } from './normalize.ts'

// The built shim is vite/dist/node/shim.js.
export const DIST_DIR = resolvePath(import.meta.dirname, '..')
export const CLIENT_DIR = path.posix.join(DIST_DIR, 'client')
export const CLIENT_ENTRY = `${CLIENT_DIR}/client.mjs`
export const ENV_ENTRY = `${CLIENT_DIR}/env.mjs`

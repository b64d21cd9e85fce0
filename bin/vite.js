#!/usr/bin/env node
import module from 'node:module'

// Node 22.1 and later keep compiled code between runs. Older ones compile anew.
module.enableCompileCache?.()

const { runCli } = await import('../vite/dist/node/cli.js')
await runCli(process.argv)

#!/usr/bin/env node
// CommonJS, because Node takes several milliseconds longer to start an ES module.

// Node 22.1 and later can keep the compiled code of plugins too.
require('node:module').enableCompileCache?.()

void require('../vite/dist/node/load.cjs').loadEntry('cli').runCli(process.argv)

#!/usr/bin/env node
// CommonJS, because Node takes several milliseconds longer to start an ES module.

// Node 22.1 and later can keep the compiled code of plugins too.
require('node:module').enableCompileCache?.()

const run = () => require('../vite/dist/node/load.cjs').loadEntry('cli').runCli(process.argv)

// Where the shim cannot require the module runner, the package's entry imports it for the shim.
void (process.features.require_module ? run() : import('../vite/dist/node/index.js').then(run))

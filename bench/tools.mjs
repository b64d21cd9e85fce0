import fs from 'node:fs'
import path from 'node:path'

const vite = (...args) => [process.execPath, '../node_modules/vite/bin/vite.js', ...args]
const viteLike = (side, legacyPlugin) => ({
  side,
  legacyPlugin,
  build: () => vite('build'),
  legacy: () => vite('build', '--config', 'legacy.config.js'),
  dev: () => vite(),
  import: () => [process.execPath, '--input-type=module', '--eval', 'import "vite"'],
})

/** esbuild takes no HTML, so its page is written afterwards, off the clock. */
function writeEsbuildPage(folder) {
  const styles = fs.existsSync(path.join(folder, 'dist/main.css')) ? '<link rel="stylesheet" href="/main.css">' : ''
  const page = `<!doctype html><meta charset="utf-8">${styles}<div id="app"></div><script type="module" src="/main.js"></script>`
  fs.writeFileSync(path.join(folder, 'dist/index.html'), page)
}

const PLAIN_FLAGS = ['--minify', '--sourcemap', '--splitting', '--format=esm', '--outdir=dist']

/** For each kind of run that a tool can do, its command line in an app's folder; nothing if it cannot do that app. */
export const TOOLS = {
  vivace: viteLike('vivace', 'vite/legacy'),
  vite: viteLike('vite', '@vitejs/plugin-legacy'),
  'vite-bundled': { side: 'vite', dev: () => vite('--experimentalBundle') },
  bun: {
    side: 'vite',
    build: ({ entry }) => entry && ['../node_modules/.bin/bun', 'build', 'index.html', '--production', ...PLAIN_FLAGS],
  },
  esbuild: {
    side: 'vite',
    build: ({ entry }) => entry && ['../node_modules/.bin/esbuild', entry, '--bundle', ...PLAIN_FLAGS],
    finish: writeEsbuildPage,
  },
}

// The table of written files, and the warning about large chunks.
import path from 'node:path'
import { chunksOf } from '../../bundler/output/bundle.ts'
import { gzipSizes, sizeOf } from '../../bundler/output/sizes.ts'
import type { OutputBundle } from '../../bundler/output/types.ts'
import type { Environment } from '../../config/environment.ts'
import { colors } from '../../log/colors.ts'
import { relativePath } from '../../paths/index.ts'
import type { Plugin } from '../../plugin/types.ts'

const COMPRESSIBLE = /\.(?:[cm]?js|css|html?|json|svg|txt|xml|xhtml|wasm)$/
const PAINTS = [colors.green, colors.magenta, colors.cyan]

const showsTable = ({ logLevel = 'info' }: Environment['config']) => logLevel === 'info'

export function reporterPlugin(): Plugin {
  const measuring = new WeakMap<OutputBundle, ReturnType<typeof gzipSizes>>()
  return {
    name: 'vite:reporter',
    generateBundle: {
      // Compressing starts after every other hook, and goes on while the files are written.
      order: 'post',
      handler(_options, bundle, isWrite) {
        const { config } = this.environment
        if (!isWrite || !showsTable(config) || !config.build.reportCompressedSize) return
        const sizes = gzipSizes(Object.values(bundle).filter(({ fileName }) => COMPRESSIBLE.test(fileName)))
        // A file that cannot be measured cannot be written either, and that is the error to show.
        measuring.set(
          bundle,
          sizes.catch(() => new Map()),
        )
      },
    },
    async writeBundle({ dir = '' }, bundle) {
      const { config, logger } = this.environment
      const { chunkSizeWarningLimit: limit, minify, lib } = config.build
      if (showsTable(config)) logger.info(fileTable(this.environment, dir, bundle, await measuring.get(bundle)))
      if (!minify || lib || config.consumer !== 'client') return
      if (!chunksOf(bundle).some((chunk) => sizeOf(chunk) > limit * 1000)) return
      const advice = [
        'Load parts of the app with import(), or split packages off with build.rolldownOptions.output.codeSplitting.',
        'build.chunkSizeWarningLimit sets the size at which this warning appears.',
      ]
      logger.warn(
        colors.yellow([`\n(!) Some chunks are larger than ${limit} kB after minification.`, ...advice].join('\n')),
      )
    },
  }
}

/** `toLocaleString` would load the locale data, which takes longer than a small build's output phase. */
function kilobytes(bytes: number): string {
  const [whole, hundredths] = [Math.floor(bytes / 1000), Math.floor(bytes / 10) % 100]
  const grouped = whole < 1000 ? whole : String(whole).replace(/\B(?=(?:\d{3})+$)/g, ',')
  return `${grouped}.${hundredths < 10 ? '0' : ''}${hundredths} kB`
}

function fileTable(
  { config }: Environment,
  dir: string,
  bundle: OutputBundle,
  compressed?: Map<object, number>,
): string {
  const files = Object.values(bundle).filter(({ fileName }) => !fileName.endsWith('.map'))
  const rows = files.map((file) => {
    const map = file.type === 'chunk' ? bundle[file.sourcemapFileName ?? ''] : undefined
    const group = file.type === 'chunk' ? 2 : Number(file.fileName.endsWith('.css'))
    const sizes = [sizeOf(file), compressed?.get(file), map && sizeOf(map)]
    return {
      name: file.fileName,
      group,
      size: sizes[0]!,
      cells: sizes.map((size) => (size === undefined ? '' : kilobytes(size))),
    }
  })
  const widest = (text: (row: (typeof rows)[number]) => string) =>
    rows.reduce((most, row) => Math.max(most, text(row).length), 0)
  const nameWidth = widest(({ name }) => name)
  const widths = [0, 1, 2].map((column) => widest(({ cells }) => cells[column]))
  const folder = colors.dim(`${relativePath(process.cwd(), path.resolve(dir)) || '.'}/`)
  const lines = rows
    .sort((left, right) => left.group - right.group || left.size - right.size)
    .map(({ name, group, size, cells }) => {
      const [own, gzip, map] = cells.map((cell, column) => cell && cell.padStart(widths[column]))
      const isLarge = group === 2 && size > config.build.chunkSizeWarningLimit * 1000
      const details = colors.dim((gzip && ` │ gzip: ${gzip}`) + (map && ` │ map: ${map}`))
      return `${folder}${PAINTS[group](name.padEnd(nameWidth))}  ${colors.bold(isLarge ? colors.yellow(own) : own)}${details}`
    })
  return lines.join('\n')
}

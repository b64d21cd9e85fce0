// Lists the packages in the bundle with their licences.
import fs from 'node:fs'
import path from 'node:path'
import { chunksOf } from '../../bundler/output/bundle.ts'
import { readJson } from '../../paths/index.ts'
import type { Plugin } from '../../plugin/types.ts'

interface LicenseEntry {
  name: string
  version: string
  identifier?: string
  text?: string
}

/** The package's own folder, and not a subfolder that has a `package.json` only to set `type`. */
const PACKAGE_FOLDER = /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+(?=\/)/
const LICENSE_FILE = /^(?:licen[cs]e|copying)/i

export function licensePlugin(): Plugin {
  return {
    name: 'vite:license',
    applyToEnvironment: ({ config }) => Boolean(config.build.license),
    generateBundle(_options, bundle) {
      const { license } = this.environment.config.build
      const ids = chunksOf(bundle).flatMap(({ moduleIds }) => moduleIds.filter((id) => path.isAbsolute(id)))
      const folders = new Set(ids.flatMap((id) => PACKAGE_FOLDER.exec(id)?.[0] ?? []))
      const byKey = new Map([...folders].flatMap(readEntry).map((entry) => [`${entry.name}@${entry.version}`, entry]))
      const entries = [...byKey.keys()].sort().map((key) => byKey.get(key)!)
      const fileName = (typeof license === 'object' && license.fileName) || '.vite/license.md'
      const source = fileName.endsWith('.json') ? JSON.stringify(entries, undefined, 2) : toMarkdown(entries)
      this.emitFile({ type: 'asset', fileName, source })
    },
  }
}

function readEntry(folder: string): LicenseEntry[] {
  const manifest = path.join(folder, 'package.json')
  if (!fs.existsSync(manifest)) return []
  const data = readJson<{ name?: string; version?: string; license?: string | { type?: string } }>(manifest)
  const { name = path.basename(folder), version = '0.0.0', license } = data
  const file = fs
    .readdirSync(folder, { withFileTypes: true })
    .find((entry) => !entry.isDirectory() && LICENSE_FILE.test(entry.name))
  const text = file && fs.readFileSync(path.join(folder, file.name), 'utf8').trim()
  return [{ name, version, identifier: (typeof license === 'object' ? license?.type : license)?.trim(), text }]
}

function toMarkdown(entries: LicenseEntry[]): string {
  const sections = entries.map(({ name, version, identifier, text }) => {
    return `## ${name} - ${version}${identifier ? ` (${identifier})` : ''}${text ? `\n\n${text}` : ''}`
  })
  const summary = entries.length > 0 ? 'This build includes the packages below.' : 'This build includes no packages.'
  return `${['# Licenses', summary, ...sections].join('\n\n')}\n`
}

// Pages and single-file components are scanned by their script blocks, without their compilers.
import { readText } from '../../code/read.ts'
import type { Plugin } from '../../plugin/types.ts'

export const COMPONENT_RE = /\.(?:html|vue|svelte|astro|imba)$/
const BLOCK_ID_RE = /\?scanned-block=\d+$/
const SCRIPT_RE = /<!--[^]*?-->|<script((?:\s(?:"[^"]*"|'[^']*'|[^"'>])*)?)>([^]*?)<\/script\s*>/gi
const IMPORT_RE = /(?:^|;)\s*import(?!\s+type\s)(?:[^'"`;()]*?\bfrom)?\s*("[^"\n]+"|'[^'\n]+')/gm

function attribute(attributes: string, name: string): string | undefined {
  const found = new RegExp(`\\s${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)'|([^\\s>]+))`, 'i').exec(attributes)
  return found?.slice(1).find((value) => value !== undefined)
}

export function componentsPlugin(): Plugin {
  const blocks = new Map<string, { code: string; moduleType: string }>()

  function importsOf(file: string): string[] {
    const isPage = file.endsWith('.html')
    return [...readText(file).matchAll(SCRIPT_RE)].flatMap(([, attributes, content], index) => {
      if (attributes === undefined) return []
      const type = attribute(attributes, 'type')
      if (isPage ? type !== 'module' : type && !/script|module/.test(type)) return []
      const source = attribute(attributes, 'src')
      if (source) return source
      const lang = attribute(attributes, 'lang') ?? (file.endsWith('.astro') ? 'ts' : 'js')
      if (!/^[jt]sx?$/.test(lang)) return []
      // TypeScript would drop an import that only the template uses.
      const kept = lang.startsWith('ts')
        ? [...content.matchAll(IMPORT_RE)].map(([, quoted]) => `\nimport ${quoted}`)
        : []
      const id = `${file}?scanned-block=${index}`
      blocks.set(id, { code: content + kept.join(''), moduleType: lang })
      return id
    })
  }

  return {
    name: 'vite:dep-scan:components',
    resolveId: { filter: { id: BLOCK_ID_RE }, handler: (id) => id },
    load: {
      filter: { id: [COMPONENT_RE, BLOCK_ID_RE] },
      handler(id) {
        if (blocks.has(id)) return blocks.get(id)
        const lines = importsOf(id).map((source) => `import ${JSON.stringify(source)}`)
        return { code: [...lines, 'export default {}'].join('\n'), moduleType: 'js' }
      },
    },
  }
}

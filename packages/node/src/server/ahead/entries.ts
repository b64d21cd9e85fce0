import path from 'node:path'
import { checkPublicFile } from '../../assets/public.ts'
import { readText } from '../../code/read.ts'
import { PageEdits } from '../../html/edits.ts'
import { collectReferences, isLocalUrl } from '../../html/references.ts'
import { isFile } from '../../paths/index.ts'
import type { DevEnvironment } from '../environment.ts'
import type { EnvironmentModuleNode as Node } from '../graph/node.ts'
import { graphUrl } from '../transform/urls.ts'

/** Starts on the module scripts of `index.html` and their static imports, before a browser asks. It gives the former. */
export async function compileEntries(environment: DevEnvironment): Promise<Node[]> {
  const config = environment.getTopLevelConfig()
  const page = path.join(config.root, 'index.html')
  if (config.appType === 'custom' || !environment.config.dev.preTransformRequests || !isFile(page)) return []

  async function start(url: string): Promise<Node[]> {
    const resolved = await environment.moduleGraph._resolveId(url)
    if (!resolved) return []
    const node = environment.moduleGraph._ensureEntry(url, resolved, false)
    if (!environment._walk?.want(node)) environment.transformRequest(url).catch(() => {})
    return [node]
  }

  // This is a guess at what will be asked for, since plugins may change the page. A real request reports any failure.
  try {
    const urls = collectReferences(new PageEdits(readText(page)), config).flatMap((reference) => {
      const url = reference.kind === 'script' && reference.isModule && reference.attribute.value
      return url && isLocalUrl(url) ? graphUrl(path.posix.join('/', url)) : []
    })
    return (await Promise.all(urls.filter((url) => !checkPublicFile(url, config)).map(start))).flat()
  } catch {
    return []
  }
}

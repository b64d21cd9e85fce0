import path from 'node:path'
import { checkPublicFile } from '../assets/public.ts'
import { readText } from '../code/read.ts'
import { PageEdits } from '../html/edits.ts'
import { collectReferences, isLocalUrl } from '../html/references.ts'
import { isFile } from '../paths/index.ts'
import type { DevEnvironment } from './environment.ts'
import type { PackDelivery } from './packs/delivery.ts'
import { graphUrl } from './transform/urls.ts'

/** Starts on the modules of `index.html` and their static imports, before a browser asks for them. */
export function compileAhead(environment: DevEnvironment, packs: PackDelivery): void {
  const config = environment.getTopLevelConfig()
  const page = path.join(config.root, 'index.html')
  if (config.appType === 'custom' || !environment.config.dev.preTransformRequests || !isFile(page)) return

  async function prepare(url: string): Promise<void> {
    await environment.transformRequest(url)
    const node = await environment.moduleGraph.getModuleByUrl(url)
    if (node) await packs.prepare(node)
  }

  async function prepareEntries(): Promise<void> {
    const urls = collectReferences(new PageEdits(readText(page)), config).flatMap((reference) => {
      const url = reference.kind === 'script' && reference.isModule && reference.attribute.value
      return url && isLocalUrl(url) ? graphUrl(path.posix.join('/', url)) : []
    })
    await Promise.all(urls.filter((url) => !checkPublicFile(url, config)).map(prepare))
  }

  // This is a guess at what will be asked for, since plugins may change the page. A real request reports any failure.
  prepareEntries().catch(() => {})
}

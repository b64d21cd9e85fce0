import { checkPublicFile } from '../../assets/public.ts'
import { fileToUrl, publicFileToUrl } from '../../assets/urls.ts'
import type { Environment } from '../../config/environment.ts'
import { caseMismatch, resolveReference } from '../../css/resolve.ts'
import type { Job } from '../../css/sheet.ts'
import { cleanUrl, decodeAddress, injectQuery, isDataUrl, isExternalUrl, isFile } from '../../paths/index.ts'
import type { PluginContext } from '../../plugin/types.ts'

/** Turns the addresses in a sheet into those of served or emitted assets, and adds their files to `deps`. */
export function urlRewriter(context: PluginContext, deps: Set<string>): Job['rewriteUrl'] {
  const { environment } = context
  const config = environment.getTopLevelConfig()
  return async (written, importer) => {
    const { file: name, postfix } = decodeAddress(written)
    const url = name + postfix
    if (checkPublicFile(url, config)) return publicFileToUrl(url, config)

    const [query, ...fragment] = postfix.split('#')
    const specifier = name + query
    const id = await resolveReference(environment, 'url', specifier, importer)
    // An alias may lead to another host, or into the public folder.
    if (id && isExternalUrl(id)) return [id, ...fragment].join('#')
    const file = id && cleanUrl(id)
    if (file && (isFile(file) || checkPublicFile(id, config))) {
      if (isFile(file)) deps.add(file)
      const served = await fileToUrl(context, [id, ...fragment].join('#'))
      const changed = lastChange(environment, file)
      return changed && !isDataUrl(served) ? injectQuery(served, `t=${changed}`) : served
    }
    if (environment.mode === 'build' && !isExternal(environment, url, importer)) {
      const advice = 'it will remain unchanged to be resolved at runtime'
      const warning = `${url} referenced in ${importer} didn't resolve at build time, ${advice}`
      const twin = caseMismatch(environment, 'url', specifier, importer)
      environment.logger.warnOnce(twin ? `${warning}\n${twin}` : warning)
    }
  }
}

/** A new URL makes the browser fetch an edited image again. */
function lastChange(environment: Environment, file: string): number {
  if (environment.mode !== 'dev') return 0
  const modules = [...(environment.moduleGraph.getModulesByFile(file) ?? [])]
  return Math.max(0, ...modules.map(({ lastHMRTimestamp }) => lastHMRTimestamp))
}

function isExternal(environment: Environment, url: string, importer: string): boolean {
  const { external = [] } = environment.config.build.rolldownOptions
  if (typeof external === 'function') return Boolean(external(url, importer, false))
  return [external].flat().some((entry) => (typeof entry === 'string' ? entry === url : url.search(entry) >= 0))
}

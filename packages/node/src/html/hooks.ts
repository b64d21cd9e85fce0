// The steps that surround the processing of a page's references, the same in dev and in a build.
import { scanPage } from '../addon/html.ts'
import type { ResolvedConfig } from '../config/types.ts'
import { colors } from '../log/colors.ts'
import { codeFrame, positionAt } from '../log/errors.ts'
import { attributeToPlugin, toError } from '../plugin/context.ts'
import { getHookHandler } from '../plugin/hooks.ts'
import type { MinimalPluginContextWithoutEnvironment, Plugin } from '../plugin/types.ts'
import { replaceEnv } from './env.ts'
import { hasLateImportMap, hoistImportMaps } from './import-map.ts'
import { addNonces, injectNonceMeta } from './nonce.ts'
import { injectTags } from './tags.ts'
import type { HtmlTagDescriptor, IndexHtmlTransformContext } from './types.ts'

export interface PageRun {
  config: ResolvedConfig
  /** The `this` of the hooks. */
  pluginContext: MinimalPluginContextWithoutEnvironment
  page: IndexHtmlTransformContext
}

const HEAD_ELEMENTS = new Set('title base link style meta script noscript template'.split(' '))

/** Runs the `pre` hooks and the env replacement, and checks the markup. */
export async function preparePage(html: string, run: PageRun): Promise<string> {
  const { config, page } = run
  if (hasLateImportMap(html)) {
    const rule = '<script type="importmap"> should come before <script type="module"> and <link rel="modulepreload">'
    config.logger.warnOnce(colors.yellow(`(!) ${rule} in ${page.path}`))
  }
  const nonce = config.html?.cspNonce
  const hooked = await runHooks(nonce ? injectNonceMeta(html, nonce) : html, 'pre', run)
  const prepared = replaceEnv(hooked, page.path, config)
  reportProblems(prepared, html, run)
  return prepared
}

/** Runs the other hooks, and then what has to cover the tags that they add. */
export async function finishPage(html: string, run: PageRun): Promise<string> {
  html = await runHooks(await runHooks(html, undefined, run), 'post', run)
  const nonce = run.config.html?.cspNonce
  return hoistImportMaps(nonce ? addNonces(html, nonce) : html)
}

async function runHooks(html: string, order: 'pre' | 'post' | undefined, run: PageRun): Promise<string> {
  for (const plugin of run.config.plugins) {
    const hook = plugin.transformIndexHtml
    if (!hook || ((typeof hook === 'object' && hook.order) || undefined) !== order) continue
    const result = await callHook(plugin, html, run)
    if (!result) continue
    if (typeof result === 'string') {
      html = result
      continue
    }
    const tags = Array.isArray(result) ? result : (result.tags ?? [])
    reportMisplacedTags(tags, plugin, run.config)
    html = injectTags((!Array.isArray(result) && result.html) || html, tags)
  }
  return html
}

async function callHook(plugin: Plugin, html: string, { pluginContext, page }: PageRun) {
  try {
    return await getHookHandler(plugin.transformIndexHtml!).call(pluginContext, html, page)
  } catch (error) {
    const origin = { plugin: plugin.name, hook: 'transformIndexHtml', id: page.filename }
    throw attributeToPlugin(toError(error), 'PLUGIN_ERROR', origin)
  }
}

function reportMisplacedTags(tags: HtmlTagDescriptor[], plugin: Plugin, config: ResolvedConfig): void {
  const misplaced = tags.filter(({ tag, injectTo }) => !injectTo?.startsWith('body') && !HEAD_ELEMENTS.has(tag))
  if (misplaced.length === 0) return
  const names = [...new Set(misplaced.map(({ tag }) => `<${tag}>`))].join(', ')
  const advice = 'Browsers end the head there: set "injectTo" to "body" or "body-prepend".'
  config.logger.warnOnce(colors.yellow(`(!) The plugin ${plugin.name} puts ${names} in <head>. ${advice}`))
}

/**
 * Browsers recover from any parse error, so these are warnings: one for each kind. Only those that the `pre` hooks
 * left count, since a hook may compile a template language; they are placed in the page as written if it has them.
 */
function reportProblems(prepared: string, written: string, { config, page }: PageRun): void {
  const kinds = new Map(
    scanPage(prepared)
      .problems.toReversed()
      .map(({ code, offset }) => [code, offset]),
  )
  for (const [code, preparedOffset] of [...kinds].sort((a, b) => a[1] - b[1])) {
    const original = scanPage(written).problems.find((problem) => problem.code === code)
    const [html, offset] = original ? [written, original.offset] : [prepared, preparedOffset]
    const { line, column } = positionAt(html, offset)
    const place = `${page.filename}:${line}:${column}`
    config.logger.warn(colors.yellow(`Unable to parse HTML; error ${code}\n at ${place}\n${codeFrame(html, offset)}`))
  }
}

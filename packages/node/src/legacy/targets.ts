import type browserslist from 'browserslist'
import { codedError } from '../log/errors.ts'
import { requireDependency } from '../paths/index.ts'
import type { BrowserVersions } from './lower.ts'
import type { Targets } from './options.ts'

const DEFAULT_QUERY = 'last 2 versions and not dead, > 0.3%, Firefox ESR'
const MODULES_QUERY = 'supports es6-module'
/** The first versions with `import.meta.resolve`. */
const MODERN_VERSIONS: BrowserVersions = {
  edge: '105',
  firefox: '106',
  chrome: '105',
  safari: '16.4',
  ios: '16.4',
}

const OWN_NAMES = 'chrome edge firefox safari opera opera_mobile ie android samsung ios node deno electron rhino'
/** Browsers with no data on their features, such as Opera Mini, are left out. */
const SWC_NAMES: Record<string, string> = {
  ...Object.fromEntries(OWN_NAMES.split(' ').map((name) => [name, name])),
  and_chr: 'chrome',
  and_ff: 'firefox',
  ios_saf: 'ios',
  ie_mob: 'ie',
  op_mob: 'opera_mobile',
}
const BUILD_TARGET_NAMES = new Set(['chrome', 'edge', 'firefox', 'safari', 'ios', 'opera', 'node'])

const load = () => requireDependency<typeof browserslist>('browserslist')

export function legacyVersions(targets: Targets | undefined, root: string): BrowserVersions {
  return resolveVersions(targets ?? load().loadConfig({ path: root }) ?? DEFAULT_QUERY, root)
}

export function modernVersions(targets: Targets | undefined, root: string): BrowserVersions {
  return targets ? resolveVersions(targets, root) : MODERN_VERSIONS
}

function resolveVersions(targets: Targets, root: string): BrowserVersions {
  const isQuery = typeof targets === 'string' || Array.isArray(targets)
  const { browsers, esmodules, ...named } = isQuery ? { browsers: targets, esmodules: false } : targets
  const pairs = [
    ...query(esmodules === true ? MODULES_QUERY : browsers, root).map((browser) => browser.split(' ')),
    ...Object.entries(named).map(namedVersion),
  ]
  const versions: BrowserVersions = {}
  for (const [browser, range] of pairs) {
    const [name, version] = [SWC_NAMES[browser], /^\d+(?:\.\d+){0,2}/.exec(String(range))?.[0]]
    if (!name || !version) continue
    if (!versions[name] || version.localeCompare(versions[name], 'en', { numeric: true }) < 0) versions[name] = version
  }
  return versions
}

function namedVersion([name, version]: [string, unknown]): [string, unknown] {
  if (!Object.hasOwn(SWC_NAMES, name)) throw invalidTargets(`"${name}" is none of ${OWN_NAMES.replaceAll(' ', ', ')}.`)
  return [name, name === 'node' && (version === 'current' || version === true) ? process.versions.node : version]
}

function query(text: string | string[] | undefined, root: string): string[] {
  try {
    return text ? load()(text, { path: root, mobileToDesktop: true }) : []
  } catch (cause) {
    throw invalidTargets((cause as Error).message, cause)
  }
}

function invalidTargets(reason: string, cause?: unknown): Error {
  return codedError('INVALID_OPTION', `The targets of vite/legacy are not valid: ${reason}`, { cause })
}

/** The same browsers as `build.target` names them. */
export function toBuildTarget(versions: BrowserVersions): string[] {
  return Object.entries(versions).flatMap(([name, version]) => (BUILD_TARGET_NAMES.has(name) ? name + version : []))
}

type Browser = 'android' | 'chrome' | 'edge' | 'firefox' | 'ie' | 'ios_saf' | 'opera' | 'safari' | 'samsung'

/** The oldest version of each browser, as `major << 16 | minor << 8`. */
export type BrowserTargets = Partial<Record<Browser, number>>

export interface LightningCSSOptions {
  targets?: BrowserTargets
  /** Features to lower whatever the targets, as flags of Lightning CSS's `Features`. */
  include?: number
  /** Features never to lower. */
  exclude?: number
  drafts?: { customMedia?: boolean; scrollNavigationControls?: boolean }
  nonStandard?: { deepSelectorCombinator?: boolean }
  pseudoClasses?: Partial<Record<'hover' | 'active' | 'focus' | 'focusVisible' | 'focusWithin', string>>
  unusedSymbols?: string[]
  /** Skips invalid rules with a warning. */
  errorRecovery?: boolean
  cssModules?:
    | boolean
    | ({ pattern?: string } & Partial<
        Record<'dashedIdents' | 'animation' | 'grid' | 'container' | 'customIdents' | 'pure', boolean>
      >)
  /** Needs the package `lightningcss`. */
  visitor?: object
  /** Needs the package `lightningcss`. */
  customAtRules?: object
}

const BROWSERS: Record<string, Browser | undefined> = {
  chrome: 'chrome',
  edge: 'edge',
  firefox: 'firefox',
  ie: 'ie',
  ios: 'ios_saf',
  opera: 'opera',
  safari: 'safari',
}

/** The first Chrome, Edge, Firefox, Safari, iOS and Opera to support each edition of ECMAScript. */
const EDITIONS: Record<string, string | undefined> = {
  es5: 'chrome23 edge12 firefox21 safari6 ios6 opera15 ie11',
  es2015: 'chrome49 edge13 firefox44 safari10 ios10 opera36',
  es2016: 'chrome50 edge13 firefox43 safari10 ios10 opera37',
  es2017: 'chrome58 edge15 firefox52 safari11 ios11 opera45',
  es2018: 'chrome63 edge79 firefox58 safari12 ios12 opera50',
  es2019: 'chrome73 edge79 firefox64 safari12.1 ios12.1 opera60',
  es2020: 'chrome80 edge80 firefox80 safari14.1 ios14.5 opera67',
  es2021: 'chrome85 edge85 firefox80 safari14.1 ios14.5 opera71',
  es2022: 'chrome94 edge94 firefox93 safari16.4 ios16.4 opera80',
  es2023: 'chrome110 edge110 firefox115 safari16.4 ios16.4 opera96',
  es2024: 'chrome119 edge119 firefox145 safari17.4 ios17.4 opera105',
  es2025: 'chrome136 edge136 firefox145 safari26 ios26 opera121',
}

/** Converts a `build.cssTarget`. Engines that are not browsers set no limit. */
export function browserTargets(target: string | string[] | false | undefined): BrowserTargets | undefined {
  const targets: BrowserTargets = {}
  const entries = [target || []].flat().flatMap((entry) => entry.toLowerCase().split(','))
  for (const entry of entries.flatMap((name) => (EDITIONS[name === 'es6' ? 'es2015' : name] ?? name).split(' '))) {
    const [, name, major, minor = 0] = /^([a-z]+)(\d+)(?:\.(\d+))?/.exec(entry) ?? []
    const browser = BROWSERS[name]
    if (browser) targets[browser] = Math.min(targets[browser] ?? Infinity, (Number(major) << 16) | (Number(minor) << 8))
  }
  return Object.keys(targets).length > 0 ? targets : undefined
}

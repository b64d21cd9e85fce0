import { legacyAddonPath } from '../addon/legacy.ts'
import type { UserConfig } from '../config/types.ts'
import { withoutUndefined } from '../config/unset.ts'
import type { Logger } from '../log/logger.ts'
import type { FilterPattern } from '../plugin/filter.ts'
import type { NormalizedInputOptions } from '../plugin/types.ts'
import type { EsbuildTransformOptions, JsxOptions, OxcTransformOptions } from './transform-types.ts'
import { unsupportedTransformOptions } from './unsupported.ts'

interface FileChoice {
  include?: FilterPattern
  exclude?: FilterPattern
  /** Code to put first in every JSX file, such as `import React from 'react'`. */
  jsxInject?: string
}

export interface OxcOptions extends FileChoice, Omit<OxcTransformOptions, 'cwd' | 'sourceType' | 'sourcemap'> {
  /** Further files that get Fast Refresh calls. */
  jsxRefreshInclude?: FilterPattern
  jsxRefreshExclude?: FilterPattern
}

export interface ESBuildOptions extends FileChoice, EsbuildTransformOptions {}

export interface JsonOptions {
  /** Exports each key of an object by name. On by default. */
  namedExports?: boolean
  /** Compiles to `JSON.parse`, which is faster to run. The default, `auto`, does so above 10 kB. */
  stringify?: boolean | 'auto'
}

export interface ResolvedScriptOptions {
  oxc: OxcOptions | false
  esbuild: ESBuildOptions | false
  json: Required<JsonOptions>
}

export function resolveScriptOptions(config: UserConfig, isProduction: boolean, logger: Logger): ResolvedScriptOptions {
  const { esbuild, json } = config
  if (esbuild && config.oxc) {
    logger.warn('Both esbuild and oxc options were set. oxc options will be used and esbuild options will be ignored.')
  } else if (esbuild === false && config.oxc !== false) {
    logger.warn('`esbuild: false` has no effect. Set `oxc: false` to turn the built-in transform off.')
  }
  const given = config.oxc ?? (esbuild ? convertEsbuildOptions(esbuild) : {})
  for (const message of unsupportedTransformOptions(given || {}, 'oxc.')) logger.warn(message)
  const jsx =
    given && typeof given.jsx === 'string'
      ? given.jsx
      : { development: !isProduction, ...(given && (given.jsx as JsxOptions)) }
  return {
    oxc: given && { ...given, jsx },
    esbuild: esbuild !== false && { jsxDev: !isProduction, charset: 'utf8', legalComments: 'none', ...esbuild },
    json: { namedExports: json?.namedExports ?? true, stringify: json?.stringify ?? 'auto' },
  }
}

export function convertEsbuildOptions(esbuild: ESBuildOptions): OxcOptions {
  const { include, exclude, jsxInject, define, dropLabels } = esbuild
  const namesFactory = (esbuild.jsxFactory ?? esbuild.jsxFragment) !== undefined
  const isClassic = esbuild.jsx === 'transform' || (esbuild.jsx === undefined && namesFactory)
  const jsx = withoutUndefined<JsxOptions>({
    runtime: isClassic ? 'classic' : esbuild.jsx === 'automatic' ? 'automatic' : undefined,
    development: esbuild.jsxDev,
    importSource: esbuild.jsxImportSource,
    pragma: esbuild.jsxFactory,
    pragmaFrag: esbuild.jsxFragment,
    pure: esbuild.jsxSideEffects === undefined ? undefined : !esbuild.jsxSideEffects,
  })
  return withoutUndefined<OxcOptions>({
    include,
    exclude,
    jsxInject,
    define,
    dropLabels,
    jsx: esbuild.jsx === 'preserve' ? 'preserve' : jsx,
  })
}

/** The part of `ScriptOptions` for what the bundler does after the last plugin. */
export function bundlerScriptOptions(input: Pick<NormalizedInputOptions, 'transform' | 'tsconfig'>): {
  bundler: object
} {
  const jsx = input.transform?.jsx === 'react-jsx' ? { runtime: 'automatic' } : input.transform?.jsx
  return { bundler: { ...input.transform, jsx, tsconfig: input.tsconfig, legacyAddon: legacyAddonPath() } }
}

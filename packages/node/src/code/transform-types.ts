export interface JsxOptions {
  /** The default is `automatic`. */
  runtime?: 'classic' | 'automatic'
  development?: boolean
  throwIfNamespace?: boolean
  /** Marks the calls as free of effects. On by default. */
  pure?: boolean
  importSource?: string
  pragma?: string
  pragmaFrag?: string
  /** Adds the calls that React's Fast Refresh needs. */
  refresh?: boolean | { refreshReg?: string; refreshSig?: string; emitFullSignatures?: boolean }
}

export interface TypeScriptOptions {
  jsxPragma?: string
  jsxPragmaFrag?: string
  onlyRemoveTypeImports?: boolean
  allowNamespaces?: boolean
  allowDeclareFields?: boolean
  removeClassFieldsWithoutInitializer?: boolean
  optimizeConstEnums?: boolean
  optimizeEnums?: boolean
  rewriteImportExtensions?: 'rewrite' | 'remove' | boolean
}

export interface StyledComponentsOptions {
  displayName?: boolean
  fileName?: boolean
  ssr?: boolean
  transpileTemplateLiterals?: boolean
  minify?: boolean
  cssProp?: boolean
  pure?: boolean
  namespace?: string
  meaninglessFileNames?: string[]
  topLevelImportPaths?: string[]
}

/** Each option wins over what the file's tsconfig implies. */
export interface OxcTransformOptions {
  /** The default follows the file's extension. */
  lang?: 'js' | 'jsx' | 'ts' | 'tsx'
  sourceType?: 'script' | 'module' | 'commonjs' | 'unambiguous'
  cwd?: string
  sourcemap?: boolean
  /** Editions and engines, such as `es2020` or `['chrome80', 'safari14']`. */
  target?: string | string[]
  jsx?: 'preserve' | JsxOptions
  typescript?: TypeScriptOptions
  decorator?: { legacy?: boolean; emitDecoratorMetadata?: boolean; strictNullChecks?: boolean }
  assumptions?: {
    ignoreFunctionLength?: boolean
    noDocumentAll?: boolean
    objectRestNoSymbols?: boolean
    pureGetters?: boolean
    setPublicClassFields?: boolean
  }
  /** `Runtime` imports the helpers from `@oxc-project/runtime`; `External` reads them from `babelHelpers`. */
  helpers?: { mode?: 'Runtime' | 'External' }
  define?: Record<string, string>
  inject?: Record<string, string | [string, string]>
  dropLabels?: string[]
  plugins?: { styledComponents?: boolean | StyledComponentsOptions; taggedTemplateEscape?: boolean }
  /** The nearest tsconfig by default; or none, a path, or the content of one. */
  tsconfig?: boolean | string | { compilerOptions?: Record<string, unknown> }
}

/** The options of esbuild's `transform`. Those not listed need the package `esbuild`. */
export interface EsbuildTransformOptions {
  loader?: string
  target?: string | string[]
  format?: 'iife' | 'cjs' | 'esm'
  jsx?: 'transform' | 'preserve' | 'automatic'
  jsxDev?: boolean
  jsxFactory?: string
  jsxFragment?: string
  jsxImportSource?: string
  jsxSideEffects?: boolean
  define?: Record<string, string>
  dropLabels?: string[]
  minify?: boolean
  sourcemap?: boolean | 'linked' | 'inline' | 'external' | 'both'
  tsconfigRaw?: string | { compilerOptions?: Record<string, unknown> }
  [option: string]: unknown
}

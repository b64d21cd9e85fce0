const TRANSFORM_OPTIONS = new Set(
  `lang sourceType cwd sourcemap target jsx typescript decorator assumptions helpers define inject dropLabels plugins
  tsconfig include exclude jsxInject jsxRefreshInclude jsxRefreshExclude`.split(/\s+/),
)

const describe = (name: string) => `The option "${name}" is not supported and is ignored.`

/** A message for each of oxc's transform options that would have no effect. `prefix` leads the names. */
export function unsupportedTransformOptions(options: { typescript?: object }, prefix = ''): string[] {
  const given = Object.entries(options).flatMap(([name, value]) => (value == null ? [] : name))
  const names = given.filter((name) => !TRANSFORM_OPTIONS.has(name))
  if (options.typescript && 'declaration' in options.typescript) names.push('typescript.declaration')
  return names.map((name) => describe(prefix + name))
}

export function unsupportedMinifyOptions(options: { mangleProps?: unknown; codegen?: unknown }): string[] {
  const { legalComments } = Object(options.codegen)
  const movesComments = legalComments !== undefined && !['none', 'inline', 'eof'].includes(legalComments)
  return [...(options.mangleProps ? ['mangleProps'] : []), ...(movesComments ? ['codegen.legalComments'] : [])].map(
    describe,
  )
}

// An entry that is there but unset would override a default when options are spread.

function withoutEntries<Options extends object>(options: Options, isUnset: (value: unknown) => boolean): Options {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => !isUnset(value))) as Options
}

export function withoutUndefined<Options extends object>(options: Options): Options {
  return withoutEntries(options, (value) => value === undefined)
}

/** For options that give `null` no meaning of its own. */
export function withoutNullish<Options extends object>(options: Options): Options {
  return withoutEntries(options, (value) => value == null)
}

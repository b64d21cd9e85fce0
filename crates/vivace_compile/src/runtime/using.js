const wellKnown = (name) => Symbol[name] || Symbol.for(`Symbol.${name}`)

function suppress(error, suppressed) {
  if (typeof SuppressedError === 'function') return new SuppressedError(error, suppressed)
  return Object.assign(new Error(), { name: 'SuppressedError', error, suppressed })
}

// Compiled code calls `u` for `using` and `a` for `await using`, stores what it caught in `e`, and ends with `d`.
export function usingCtx() {
  const noError = {}
  const resources = []
  const hold = (isAsync) => (value) => {
    if (value === null || value === undefined) return value
    const dispose = (isAsync && value[wellKnown('asyncDispose')]) || value[wellKnown('dispose')]
    if (typeof dispose !== 'function') throw new TypeError('The value of a `using` declaration is not disposable')
    resources.push({ value, dispose, isAsync })
    return value
  }
  const record = (error) => {
    scope.e = scope.e === noError ? error : suppress(error, scope.e)
  }
  const release = () => {
    while (resources.length > 0) {
      const { value, dispose, isAsync } = resources.pop()
      try {
        const result = dispose.call(value)
        if (isAsync) return Promise.resolve(result).catch(record).then(release)
      } catch (error) {
        record(error)
      }
    }
    if (scope.e !== noError) throw scope.e
  }
  const scope = { e: noError, u: hold(false), a: hold(true), d: release }
  return scope
}

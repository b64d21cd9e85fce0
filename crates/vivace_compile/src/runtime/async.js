const asyncIteratorKey = () => Symbol.asyncIterator || '@@asyncIterator'

export function asyncToGenerator(body) {
  return function (...parameters) {
    return new Promise((resolve, reject) => {
      const generator = body.apply(this, parameters)
      const resume = (method) => (input) => {
        try {
          const step = generator[method](input)
          if (step.done) resolve(step.value)
          else Promise.resolve(step.value).then(resume('next'), resume('throw'))
        } catch (error) {
          reject(error)
        }
      }
      resume('next')()
    })
  }
}

export function asyncIterator(iterable) {
  const open = iterable[asyncIteratorKey()]
  if (open) return open.call(iterable)
  const iterator = iterable[Symbol.iterator]()
  const adapted = {}
  for (const method of ['next', 'return', 'throw']) {
    if (!iterator[method]) continue
    adapted[method] = (...input) =>
      new Promise((resolve) => resolve(iterator[method](...input))).then((step) =>
        Promise.resolve(step.value).then((value) => ({ value, done: step.done })),
      )
  }
  return adapted
}

// What the body of an async generator yields in place of `await`.
function Awaited(value) {
  this.value = value
}

export function awaitAsyncGenerator(value) {
  return new Awaited(value)
}

// Lets a plain `yield*` drive an async iterator: each of its steps is first awaited, then handed on.
export function asyncGeneratorDelegate(iterator) {
  let awaiting = false
  const forward = (method) => (input) => {
    if (awaiting) {
      awaiting = false
      if (method === 'throw') throw input
      return input
    }
    if (!iterator[method]) {
      if (method === 'throw') throw input
      return { done: true, value: input }
    }
    awaiting = true
    const awaited = new Awaited(iterator[method](input))
    // A finished `return` has to leave the outer generator too, so it resumes by the same method.
    awaited.resumeBy = method === 'return' ? 'return' : 'next'
    return { done: false, value: awaited }
  }
  const delegate = { next: forward('next'), throw: forward('throw'), return: forward('return') }
  delegate[Symbol.iterator] = () => delegate
  return delegate
}

export function wrapAsyncGenerator(body) {
  return function (...parameters) {
    const generator = body.apply(this, parameters)
    const run = (method, input) => {
      const step = generator[method](input)
      const isAwait = step.value instanceof Awaited
      return Promise.resolve(isAwait ? step.value.value : step.value).then(
        (value) => (isAwait ? run(step.value.resumeBy || 'next', value) : { value, done: step.done }),
        (error) => run('throw', error),
      )
    }
    // A request starts at once, unless it has to wait for earlier ones.
    let pending = 0
    let last
    const request = (method) => (input) => {
      const start = () => new Promise((resolve) => resolve(run(method, input)))
      const settle = () => pending--
      last = pending++ > 0 && last ? last.then(start, start) : start()
      last.then(settle, settle)
      return last
    }
    const iterator = { next: request('next'), throw: request('throw'), return: request('return') }
    iterator[asyncIteratorKey()] = () => iterator
    return iterator
  }
}

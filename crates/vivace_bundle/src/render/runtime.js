// Helpers that chunks take as they need them. ES2015 only, since nothing lowers them.

export var __commonJS = (run, module) => () => {
  if (!module) {
    module = { exports: {} }
    try {
      run(module.exports, module)
    } catch (error) {
      // As in Node, a module that threw runs again when it is next required.
      module = null
      throw error
    }
  }
  return module.exports
}

export var __esm = (run, failure) => () => {
  if (failure) throw failure[0]
  var once = run
  run = null
  try {
    if (once) once()
  } catch (error) {
    failure = [error]
    throw error
  }
}

var __getter = (target, name, get, enumerable) => Object.defineProperty(target, name, { get, enumerable })

var __owns = (object, name) => Object.prototype.hasOwnProperty.call(object, name)

export var __exportAll = (getters, isOpen) => {
  var namespace = Object.create(null, { [Symbol.toStringTag]: { value: 'Module' } })
  for (var name in getters) __getter(namespace, name, getters[name], true)
  return isOpen ? namespace : Object.preventExtensions(namespace)
}

var __forward = (target, source, except) => {
  if (Object(source) === source) {
    Object.getOwnPropertyNames(source).forEach((name) => {
      if (name === except || __owns(target, name)) return
      __getter(target, name, () => source[name], Object.prototype.propertyIsEnumerable.call(source, name))
    })
  }
  return target
}

export var __reExport = (target, source) => __forward(target, source, 'default')

export var __toESM = (exports, isNode) => {
  var namespace = Object.create(exports == null ? null : Object.getPrototypeOf(exports))
  if (isNode || !exports || !exports.__esModule || !__owns(exports, 'default')) {
    Object.defineProperty(namespace, 'default', { value: exports, enumerable: true })
  }
  return __forward(namespace, exports)
}

var __required = /* @__PURE__ */ new WeakMap()

export var __toCommonJS = (namespace) => {
  if (!__required.has(namespace)) {
    __required.set(namespace, __forward(Object.defineProperty({}, '__esModule', { value: true }), namespace))
  }
  return __required.get(namespace)
}

export var __require = function (id) {
  if (typeof require !== 'undefined') return require.apply(this, arguments)
  throw Error('Cannot require "' + id + '": this environment has no `require` function.')
}

export var __name = (target, value) => Object.defineProperty(target, 'name', { value, configurable: true })

// Runs modules with top-level await in the order that the language gives them. A module's state is on its wrapper.
var __settle = (module, failure) => {
  if (module.failure) return
  module.turn = 0
  module.failure = failure
  if (failure) module.waiters.forEach((waiter) => __settle(waiter, failure))
  module.done(failure ? Promise.reject(failure[0]) : undefined)
}

var __release = (module, ready) => {
  module.waiters.forEach((waiter) => {
    if (waiter.failure || --waiter.pending) return
    ready.push(waiter)
    if (!waiter.awaits) __release(waiter, ready)
  })
  return ready
}

var __execute = (module) => {
  if (module.failure) return
  var fail = (error) => __settle(module, [error])
  var finish = () => {
    __settle(module)
    __release(module, [])
      .sort((left, right) => left.turn - right.turn)
      .forEach(__execute)
  }
  try {
    var running = module.run()
    if (module.awaits) running.then(finish, fail)
    else __settle(module)
  } catch (error) {
    fail(error)
  }
}

export var __esmAsync = (imports, run, awaits) => {
  var self = (open = []) => {
    if (self.waiters) return (self.root || self).promise
    var height = open.push(self)
    Object.assign(self, { run, awaits, waiters: [], pending: 0, low: height })
    self.promise = new Promise((done) => (self.done = done))
    self.promise.catch(() => {})
    try {
      imports().forEach((other) => {
        other(open)
        if (!other.waiters) return
        if (other.root) other = other.root
        else self.low = Math.min(self.low, other.low)
        if (other.failure) throw other.failure[0]
        if (other.turn) self.pending += other.waiters.push(self) && 1
      })
      // Every chunk has its own copy of this code, so they share one counter through a registered symbol.
      var counter = Symbol.for('vivace.turn')
      self.turn = Promise[counter] = (Promise[counter] || 0) + 1
      if (!self.pending) __execute(self)
    } catch (error) {
      __settle(self, [error])
    }
    if (self.low === height) open.splice(height - 1).forEach((member) => (member.root = self))
    return self.promise
  }
  return self
}

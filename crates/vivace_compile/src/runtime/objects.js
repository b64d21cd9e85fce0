// Like all helpers, these keep to ES2015 so that they need no helpers themselves.

const isEnumerable = (object, key) => Object.prototype.propertyIsEnumerable.call(object, key)
const ownKeys = (object) => Object.keys(object).concat(Object.getOwnPropertySymbols(object))

export function toPropertyKey(value) {
  if (typeof value === 'symbol') return value
  return Object(value) === value ? ownKeys({ [value]: 0 })[0] : String(value)
}

export function defineProperty(object, key, value) {
  return Object.defineProperty(object, key, { value, enumerable: true, configurable: true, writable: true })
}

// Sources alternate: a spread value, then a literal whose accessors must stay accessors.
export function objectSpread2(target, ...sources) {
  sources.forEach((source, index) => {
    const object = Object(source)
    for (const key of ownKeys(object)) {
      if (index % 2) Object.defineProperty(target, key, Object.getOwnPropertyDescriptor(object, key))
      else if (isEnumerable(object, key)) defineProperty(target, key, object[key])
    }
  })
  return target
}

export function objectWithoutProperties(source, omitted) {
  const object = Object(source)
  const rest = {}
  for (const key of ownKeys(object)) {
    if (omitted.indexOf(key) < 0 && isEnumerable(object, key)) defineProperty(rest, key, object[key])
  }
  return rest
}

export function _extends(target, ...sources) {
  return Object.assign(target, ...sources)
}

export function objectDestructuringEmpty(value) {
  if (value === null || value === undefined) throw new TypeError(`Cannot destructure ${value}`)
}

export function taggedTemplateLiteral(cooked, raw) {
  return Object.freeze(Object.defineProperty(cooked, 'raw', { value: Object.freeze(raw || cooked.slice()) }))
}

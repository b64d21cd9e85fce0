// A brand is the class itself for static members, and a WeakSet or WeakMap of the instances otherwise.
export function assertClassBrand(brand, object, result) {
  const isMember = typeof brand === 'function' ? brand === object : brand.has(object)
  if (!isMember) throw new TypeError('Cannot use a private member on an object whose class did not declare it')
  return arguments.length > 2 ? result : object
}

function refuseSecondInit(brand, object) {
  if (brand.has(object)) throw new TypeError('Cannot initialize a private member twice on the same object')
}

export function classPrivateFieldInitSpec(object, field, value) {
  refuseSecondInit(field, object)
  field.set(object, value)
}

export function classPrivateMethodInitSpec(object, brand) {
  refuseSecondInit(brand, object)
  brand.add(object)
}

export function classPrivateFieldGet2(field, object) {
  return field.get(assertClassBrand(field, object))
}

export function classPrivateFieldSet2(field, object, value) {
  field.set(assertClassBrand(field, object), value)
  return value
}

export function classPrivateFieldLooseKey(name) {
  return `__private_${Math.random().toString(36).slice(2)}_${name}`
}

export function classPrivateFieldLooseBase(object, key) {
  return assertClassBrand({ has: () => Object.prototype.hasOwnProperty.call(object, key) }, object)
}

// An assignment target: writing to its `_` calls `setter` with the value as the last argument.
export function toSetter(setter, leading, receiver) {
  const set = (value) => setter.apply(receiver, (leading || []).concat([value]))
  return Object.defineProperty({}, '_', { set })
}

export function checkInRHS(value) {
  if (Object(value) !== value) throw new TypeError(`Cannot use 'in' to search for a private member in ${String(value)}`)
  return value
}

export function readOnlyError(name) {
  throw new TypeError(`${name} has no setter`)
}

export function writeOnlyError(name) {
  throw new TypeError(`${name} has no getter`)
}

// In `flags`, 1 asks for an instance member and 2 for a function that takes an array of arguments.
export function superPropGet(owner, key, receiver, flags) {
  const value = Reflect.get(Object.getPrototypeOf(flags & 1 ? owner.prototype : owner), key, receiver)
  return flags & 2 && typeof value === 'function' ? (list) => value.apply(receiver, list) : value
}

export function superPropSet(owner, key, value, receiver, isStrict, isInstance) {
  const wasSet = Reflect.set(Object.getPrototypeOf(isInstance ? owner.prototype : owner), key, value, receiver)
  if (!wasSet && isStrict) throw new TypeError(`Cannot assign to the property ${String(key)}`)
  return value
}

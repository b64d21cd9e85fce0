// TypeScript's `experimentalDecorators`.

// Takes a class alone, or a member. A `null` descriptor is looked up; a field has none.
export function decorate(decorators, target, key, descriptor) {
  const innermostFirst = decorators.filter(Boolean).reverse()
  if (arguments.length < 3) return innermostFirst.reduce((current, decorator) => decorator(current) || current, target)
  const initial = descriptor === null ? Object.getOwnPropertyDescriptor(target, key) : descriptor
  const final = innermostFirst.reduce((current, decorator) => decorator(target, key, current) || current, initial)
  if (final) Object.defineProperty(target, key, final)
  return final
}

export function decorateParam(position, decorator) {
  return (target, key) => {
    decorator(target, key, position)
  }
}

export function decorateMetadata(key, value) {
  return typeof Reflect === 'object' && Reflect.metadata ? Reflect.metadata(key, value) : undefined
}

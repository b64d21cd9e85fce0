/** A property that is computed at each read until a value is assigned. */
export function defineComputed(target: object, key: string, get: () => unknown): void {
  const set = (value: unknown) => Object.defineProperty(target, key, { value, writable: true })
  Object.defineProperty(target, key, { get, set, enumerable: true, configurable: true })
}

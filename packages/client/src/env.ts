// Makes the values of `define` globals, so that no module has to be rewritten for them.
declare const __DEFINES__: Record<string, unknown>

for (const [key, value] of Object.entries(__DEFINES__)) {
  const names = key.split('.')
  const last = names.pop()!
  let holder = globalThis as Record<string, unknown>
  for (const name of names) holder = (holder[name] ||= {}) as Record<string, unknown>
  holder[last] = value
}

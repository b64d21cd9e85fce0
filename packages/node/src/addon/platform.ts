import fs from 'node:fs'

function usesMusl(): boolean {
  // Node's own report would tell too, but takes many milliseconds to make.
  try {
    return fs.readFileSync('/proc/self/maps', 'latin1').includes('ld-musl-')
  } catch {
    return fs.existsSync('/etc/alpine-release')
  }
}

/** The name that napi-rs gives this platform, such as `linux-x64-gnu`. */
export function platformName(): string {
  const { platform, arch } = process
  if (platform === 'linux') return `linux-${arch}-${usesMusl() ? 'musl' : 'gnu'}`
  return platform === 'win32' ? `win32-${arch}-msvc` : `${platform}-${arch}`
}

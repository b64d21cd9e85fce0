import { openPage } from '../support/index.mjs'

/** A picture of that width. `padding` makes it too large to be inlined. */
export const svg = (width, padding = 0) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="1"></svg>${' '.repeat(padding)}`

/** Source of a function that resolves to the width of the picture at a URL. */
export const WIDTH = `const width = async (src) => { const image = new Image(); image.src = src; await image.decode(); return image.naturalWidth };`

/** Opens the project in dev and then built, and gives `check` what the page left in `window.result`. */
export async function inBothModes(t, project, check, address = '') {
  for (const mode of ['dev', 'build']) {
    if (mode === 'build') await project.build()
    const server = await (mode === 'dev' ? project.dev() : project.preview())
    const page = await openPage(t, server.url + address)
    const result = await page
      .waitForFunction(() => window.result)
      .catch((cause) => {
        throw new Error(`No result in ${mode}: ${page.errors.join('\n')}\n${server.output()}`, { cause })
      })
    await check(await result.jsonValue(), mode, page)
    await server.stop()
  }
}

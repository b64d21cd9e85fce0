import { createProject } from '../support/index.mjs'

const RUN = `import('./dist/main.js').then(async (main) => console.log(JSON.stringify(await main.default)))`

/** A project whose `main` file builds to `dist/main.js`. `config` is the text of further options. */
export function libraryProject(t, files, { main = 'main.js', build = '', config = '', imports = '' } = {}) {
  const lib = `lib: { entry: '${main}', formats: ['es'], fileName: 'main' }`
  return createProject(t, {
    'vite.config.js': `${imports}\nexport default { build: { ${lib}, ${build} }, ${config} }`,
    ...files,
  })
}

/** Builds, and gives the default export of the result. */
export async function builtValue(project) {
  await project.build()
  return JSON.parse((await project.node(['-e', RUN])).stdout)
}

/** The default export of a module as the dev server's runner loads it. */
export async function devValue(project, url) {
  const script = `import { createServer } from 'vite'
    const server = await createServer({ logLevel: 'error', server: { middlewareMode: true, ws: false, watch: null } })
    console.log(JSON.stringify(await (await server.ssrLoadModule('${url}')).default))
    await server.close()`
  return JSON.parse((await project.node(['--input-type=module', '-e', script])).stdout)
}

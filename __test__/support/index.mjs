export { openPage } from './browser.mjs'
export { createProject, html, repository } from './project.mjs'
export { seededRandom } from './random.mjs'
export { until } from './until.mjs'

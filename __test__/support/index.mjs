export { openPage } from './browser.mjs'
export { createProject, html, installed, repository } from './project.mjs'
export { seededRandom } from './random.mjs'
export { until } from './until.mjs'

export { buildHtmlPlugin } from './build.ts'
export { htmlInlineProxyPlugin } from './inline-proxy.ts'

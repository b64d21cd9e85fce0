export { type ReactRefreshWrapperOptions, reactRefreshWrapperPlugin } from './plugins/script/refresh.ts'

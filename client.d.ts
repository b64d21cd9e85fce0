/// <reference path="./types/importMeta.d.ts" />

// What an app can import besides scripts. Where two patterns match, the first counts.

declare module 'vite/modulepreload-polyfill' {}

/** The class names of a CSS module, by the names that its source uses. */
type CSSModuleClasses = Readonly<Record<string, string>>

declare module '*.module.css' { const names: CSSModuleClasses; export default names }
declare module '*.module.scss' { const names: CSSModuleClasses; export default names }
declare module '*.module.sass' { const names: CSSModuleClasses; export default names }
declare module '*.module.less' { const names: CSSModuleClasses; export default names }
declare module '*.module.styl' { const names: CSSModuleClasses; export default names }
declare module '*.module.stylus' { const names: CSSModuleClasses; export default names }
declare module '*.module.pcss' { const names: CSSModuleClasses; export default names }
declare module '*.module.sss' { const names: CSSModuleClasses; export default names }

// A plain style sheet has no exports: `?inline` gives its text.
declare module '*.css' {}
declare module '*.scss' {}
declare module '*.sass' {}
declare module '*.less' {}
declare module '*.styl' {}
declare module '*.stylus' {}
declare module '*.pcss' {}
declare module '*.sss' {}

// Images
declare module '*.apng' { const url: string; export default url }
declare module '*.avif' { const url: string; export default url }
declare module '*.bmp' { const url: string; export default url }
declare module '*.cur' { const url: string; export default url }
declare module '*.gif' { const url: string; export default url }
declare module '*.ico' { const url: string; export default url }
declare module '*.jfif' { const url: string; export default url }
declare module '*.jpeg' { const url: string; export default url }
declare module '*.jpg' { const url: string; export default url }
declare module '*.jxl' { const url: string; export default url }
declare module '*.pjp' { const url: string; export default url }
declare module '*.pjpeg' { const url: string; export default url }
declare module '*.png' { const url: string; export default url }
declare module '*.svg' { const url: string; export default url }
declare module '*.webp' { const url: string; export default url }

// Sound and video
declare module '*.aac' { const url: string; export default url }
declare module '*.flac' { const url: string; export default url }
declare module '*.m4a' { const url: string; export default url }
declare module '*.mov' { const url: string; export default url }
declare module '*.mp3' { const url: string; export default url }
declare module '*.mp4' { const url: string; export default url }
declare module '*.ogg' { const url: string; export default url }
declare module '*.opus' { const url: string; export default url }
declare module '*.vtt' { const url: string; export default url }
declare module '*.wav' { const url: string; export default url }
declare module '*.webm' { const url: string; export default url }

// Fonts and documents
declare module '*.eot' { const url: string; export default url }
declare module '*.otf' { const url: string; export default url }
declare module '*.ttf' { const url: string; export default url }
declare module '*.woff' { const url: string; export default url }
declare module '*.woff2' { const url: string; export default url }
declare module '*.pdf' { const url: string; export default url }
declare module '*.txt' { const url: string; export default url }
declare module '*.webmanifest' { const url: string; export default url }

// Any file, by a query
declare module '*?url' { const url: string; export default url }
declare module '*?url&inline' { const url: string; export default url }
declare module '*?url&no-inline' { const url: string; export default url }
declare module '*?no-inline' { const url: string; export default url }
declare module '*?worker&url' { const url: string; export default url }
declare module '*?sharedworker&url' { const url: string; export default url }
declare module '*?raw' { const text: string; export default text }
declare module '*?inline' { const text: string; export default text }

type ViteWorkerConstructor<Instance> = new (options?: { name?: string }) => Instance

declare module '*?worker' { const create: ViteWorkerConstructor<Worker>; export default create }
declare module '*?worker&inline' { const create: ViteWorkerConstructor<Worker>; export default create }
declare module '*?sharedworker' { const create: ViteWorkerConstructor<SharedWorker>; export default create }
declare module '*?sharedworker&inline' { const create: ViteWorkerConstructor<SharedWorker>; export default create }

declare module '*.wasm' {}
declare module '*.wasm?init' {
  export default function instantiate(imports?: WebAssembly.Imports): Promise<WebAssembly.Instance>
}

/** Fired when a lazy chunk cannot be loaded. `preventDefault()` keeps the import from throwing. */
interface VitePreloadErrorEvent extends Event {
  payload: Error
}

interface WindowEventMap {
  'vite:preloadError': VitePreloadErrorEvent
}

import { perEnvironmentState } from '../../config/environment.ts'
import { UNCOMPILED_RE } from '../../css/requests.ts'
import { CSS_LANGS_RE } from '../../paths/index.ts'

export const sheetFilter = () => ({ id: { include: CSS_LANGS_RE, exclude: UNCOMPILED_RE } })

/** What the CSS plugins of one environment hand to each other, by module id. */
export const styleState = perEnvironmentState(() => ({
  /** The JavaScript of CSS modules. */
  scripts: new Map<string, string>(),
  /** The files that each sheet was made from, besides its own. */
  deps: new Map<string, Set<string>>(),
  /** Compiled CSS that waits for its chunk. The scan holds the sheets that it compiled natively. */
  sheets: new Map<string, string>(),
  /** The `?url` modules of a build. */
  urlImports: new Map<string, { marker: string; sheetId: string }>(),
}))

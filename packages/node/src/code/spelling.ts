// Values as the text of another notation.

export function escapeRegExp(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')
}

/** The comment that holds a source map, for a script or a style sheet. */
export function inlineMapComment(language: 'js' | 'css', json: string): string {
  // In two parts, or tools would take it for the link to this file's own map.
  const link = ['# sourceMapping', `URL=data:application/json;base64,${Buffer.from(json).toString('base64')}`].join('')
  return language === 'js' ? `//${link}` : `/*${link} */`
}

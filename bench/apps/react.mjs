import { PROBE, page, tree, treeIsRendered, tsconfig, viteConfig } from './common.mjs'

const hasStyles = (index) => index % 10 === 0

const component = ({ index, isProbe, children }) => `import { useState } from 'react'
${children.map(({ name, stem }) => `import { ${name} } from '${stem}'`).join('\n')}
${hasStyles(index) ? `import styles from './Part${index}.module.css'` : ''}

interface Props {
  depth: number
  label?: string
}

export function Part${index}({ depth, label = 'part ${index}' }: Props) {
  const [count, setCount] = useState<number>(${index % 7})
  return (
    <section className=${hasStyles(index) ? '{styles.part}' : '"plain"'} data-depth={depth}>
      <button onClick={() => setCount(count + 1)}>{label}: {count}</button>
      ${isProbe ? `<p id="probe">${PROBE}</p>` : children.map(({ name }) => `<${name} depth={depth + 1} />`).join('\n      ')}
    </section>
  )
}
`

export function reactApp(size) {
  const parts = tree(size)
  const files = {
    'index.html': page('src/main.tsx'),
    'tsconfig.json': tsconfig,
    'vite.config.js': viteConfig('react', { sourcemap: true }),
    'src/main.tsx': `import { createRoot } from 'react-dom/client'
import { Part0 } from './group0/Part0'

createRoot(document.getElementById('app')!).render(<Part0 depth={0} />)\n`,
  }
  for (const part of parts) {
    files[`${part.stem}.tsx`] = component(part)
    if (!hasStyles(part.index)) continue
    files[`${part.stem}.module.css`] =
      `.part {\n  padding-left: ${(part.index % 3) + 1}px;\n  color: hsl(${part.index % 360} 60% 40%);\n}\n`
  }
  return {
    files,
    entry: 'src/main.tsx',
    edited: `${parts.at(-1).stem}.tsx`,
    isRendered: treeIsRendered(size),
    kinds: ['build', 'dev'],
  }
}

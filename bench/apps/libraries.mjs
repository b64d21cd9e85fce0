import { PROBE, page, tsconfig, viteConfig } from './common.mjs'

const main = `import { createRoot } from 'react-dom/client'
import { App } from './App'

createRoot(document.getElementById('app')!).render(<App />)
`

const app = `import { CalendarOutlined, SearchOutlined, SettingOutlined, UserOutlined } from '@ant-design/icons'
import { Button, Card, DatePicker, Form, Input, Layout, Menu, Modal, Select, Table, Tabs, Tag } from 'antd'
import { addDays, format, formatDistance } from 'date-fns'
import { debounce, groupBy, range, sortBy } from 'lodash-es'
import { useEffect, useState } from 'react'
import { Heading } from './Heading'

const start = new Date(2024, 0, 1)
const orders = sortBy(
  range(20).map((key) => ({ key, team: 'abc'[key % 3], due: format(addDays(start, key), 'PP'), age: formatDistance(addDays(start, key), start) })),
  'team',
)
const columns = ['team', 'due', 'age'].map((name) => ({ title: name, dataIndex: name }))
const panels = [() => import('./chart'), () => import('./scene'), () => import('./stream'), () => import('./schema')]

export function App() {
  const [results, setResults] = useState<string[]>([])
  const [search, setSearch] = useState('')
  useEffect(() => {
    Promise.all(panels.map((load) => load().then((panel) => panel.default()))).then(setResults)
  }, [])
  return (
    <Layout>
      <Heading />
      <Menu mode="horizontal" items={[{ key: 1, icon: <UserOutlined />, label: 'People' }, { key: 2, icon: <SettingOutlined />, label: 'Settings' }]} />
      <Form layout="inline">
        <Form.Item label="Find"><Input prefix={<SearchOutlined />} onChange={debounce((event) => setSearch(event.target.value), 100)} /></Form.Item>
        <Form.Item label="Team"><Select options={Object.keys(groupBy(orders, 'team')).map((value) => ({ value }))} /></Form.Item>
        <Form.Item label="Due"><DatePicker suffixIcon={<CalendarOutlined />} /></Form.Item>
        <Button type="primary" onClick={() => Modal.info({ title: search })}>Show</Button>
      </Form>
      <Tabs items={[{ key: 'orders', label: 'Orders', children: <Table columns={columns} dataSource={orders} /> }]} />
      <Card><Tag id="results">{results.join(' ')}</Tag></Card>
    </Layout>
  )
}
`

const chart = `import * as echarts from 'echarts'

export default function chart(): string {
  const drawing = echarts.init(null, null, { renderer: 'svg', ssr: true, width: 200, height: 100 })
  drawing.setOption({ animation: false, xAxis: { data: ['a', 'b'] }, yAxis: {}, series: [{ type: 'bar', data: [1, 2] }] })
  return drawing.renderToSVGString().slice(1, 4)
}
`

const scene = `import * as THREE from 'three'

export function draw(canvas: HTMLCanvasElement): void {
  new THREE.WebGLRenderer({ canvas }).render(new THREE.Scene().add(cube), new THREE.PerspectiveCamera())
}

const cube = new THREE.Mesh(new THREE.BoxGeometry(2, 2, 2), new THREE.MeshStandardMaterial())

export default () => String(new THREE.Box3().setFromObject(cube).getSize(new THREE.Vector3()).x)
`

const stream = `import { filter, lastValueFrom, map, range, reduce } from 'rxjs'

export default () => lastValueFrom(range(1, 10).pipe(filter((n) => n % 2 === 0), reduce((sum, n) => sum + n), map(String)))
`

const schema = `import { z } from 'zod'

export default () => z.object({ state: z.string().trim(), count: z.number().int().optional() }).parse({ state: ' valid ' }).state
`

/** The tool's own plugin for old browsers is named by `LEGACY_PLUGIN`. */
const legacyConfig = `import config from './vite.config.js'
const { default: legacy } = await import(process.env.LEGACY_PLUGIN)
export default { ...config, plugins: [...config.plugins, legacy({ targets: ['ie 11'] })] }
`

export function librariesApp() {
  const files = {
    'index.html': page('src/main.tsx'),
    'tsconfig.json': tsconfig,
    'vite.config.js': viteConfig('react', { sourcemap: true }),
    'legacy.config.js': legacyConfig,
    'src/main.tsx': main,
    'src/App.tsx': app,
    'src/Heading.tsx': `export function Heading() {\n  return <h1 id="probe">${PROBE}</h1>\n}\n`,
    'src/chart.ts': chart,
    'src/scene.ts': scene,
    'src/stream.ts': stream,
    'src/schema.ts': schema,
  }
  const isRendered = `document.getElementById('results')?.textContent === 'svg 2 30 valid' && document.querySelectorAll('.ant-table-row').length === 10`
  return { files, entry: 'src/main.tsx', edited: 'src/Heading.tsx', isRendered, kinds: ['build', 'dev', 'legacy'] }
}

import { lazy, Suspense, useState } from 'react'
import styles from './Metronome.module.css'
import tempos from './tempos.json'

// A chunk of its own, fetched when it is first shown.
const TempoTable = lazy(() => import('./TempoTable.tsx'))

export function Metronome() {
  const [beats, setBeats] = useState(160)
  const [showsAll, setShowsAll] = useState(false)
  const tempo = tempos.filter(({ from }) => from <= beats).at(-1)!
  return (
    <>
      <div className={styles.arm} style={{ animationDuration: `${60 / beats}s` }} />
      <h1>{tempo.name}</h1>
      <label>
        <input
          type="range"
          min={40}
          max={208}
          value={beats}
          onChange={(event) => setBeats(event.target.valueAsNumber)}
        />
        <p>{beats} beats a minute</p>
      </label>
      <button onClick={() => setShowsAll(!showsAll)}>{showsAll ? 'Hide' : 'Show'} all tempos</button>
      <Suspense>{showsAll && <TempoTable />}</Suspense>
    </>
  )
}

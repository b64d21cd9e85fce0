import { createRoot } from 'react-dom/client'
import { Metronome } from './Metronome.tsx'
import './page.css'

createRoot(document.getElementById('app')!).render(<Metronome />)

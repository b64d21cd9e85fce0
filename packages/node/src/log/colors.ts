import picocolors from 'picocolors'

export const colors = picocolors

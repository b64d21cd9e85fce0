/** The release of Vite that this package stands in for. */
export const version: string = '8.4.4'
/** Vivace's own release. */
export const vivaceVersion: string = '0.1.0'

// Plugins choose their code path by these. They name the releases whose interfaces Vite 8.4.4 offers.
export const rolldownVersion: string = '1.5.1'
export const rollupVersion: string = '4.23.0'
export const esbuildVersion: string = '0.25.0'

declare module '@vite/env'

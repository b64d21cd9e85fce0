import type { Job } from './sheet.ts'

/** Makes the sheet depend on the files that a plugin's pattern matches now. */
export async function addGlobDependency(job: Job, pattern = '**', cwd?: string): Promise<void> {
  const { glob } = await import('tinyglobby')
  const files = await glob(pattern, { cwd, absolute: true, expandDirectories: false, ignore: ['**/node_modules/**'] })
  for (const file of files) job.deps.add(file)
}

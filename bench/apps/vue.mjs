import { PROBE, page, tree, treeIsRendered, tsconfig, viteConfig } from './common.mjs'

const component = ({ index, isProbe, children }) => `<script setup lang="ts">
import { computed, ref } from 'vue'
${children.map(({ name, stem }) => `import ${name} from '${stem}.vue'`).join('\n')}

const props = defineProps<{ depth: number }>()
const count = ref<number>(${index % 7})
const label = computed(() => \`part ${index} at \${props.depth}\`)
</script>

<template>
  <section class="part">
    <button @click="count++">{{ label }}: {{ count }}</button>
    ${isProbe ? `<p id="probe">${PROBE}</p>` : children.map(({ name }) => `<${name} :depth="depth + 1" />`).join('\n    ')}
  </section>
</template>

<style scoped>
.part > button {
  color: hsl(${index % 360} 60% 40%);
}
.part {
  padding-left: 1px;
}
</style>
`

export function vueApp(size) {
  const parts = tree(size)
  const files = {
    'index.html': page('src/main.ts'),
    'tsconfig.json': tsconfig,
    'vite.config.js': viteConfig('vue', {}),
    'src/main.ts': `import { createApp } from 'vue'\nimport Root from './group0/Part0.vue'\n\ncreateApp(Root, { depth: 0 }).mount('#app')\n`,
    ...Object.fromEntries(parts.map((part) => [`${part.stem}.vue`, component(part)])),
  }
  return { files, edited: `${parts.at(-1).stem}.vue`, isRendered: treeIsRendered(size), kinds: ['build', 'dev'] }
}

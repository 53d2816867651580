<script setup lang="ts">
import { Download } from '@lucide/vue';
import { saveBytes } from '../actions/files.ts';
import MenuButton from '../ui/MenuButton.vue';

/** Sharp in print. */
const PNG_SCALE = 2;

const { name, svg } = defineProps<{ name: string; svg: () => string }>();

async function pngOf(picture: string): Promise<Uint8Array<ArrayBuffer>> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(picture)}`;
  await image.decode();
  const canvas = new OffscreenCanvas(PNG_SCALE * image.width, PNG_SCALE * image.height);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer());
}

const items = [
  { label: 'Save as SVG', run: () => saveBytes(`${name}.svg`, new TextEncoder().encode(svg())) },
  { label: 'Save as PNG', run: async () => saveBytes(`${name}.png`, await pngOf(svg())) },
];
</script>

<template>
  <MenuButton icon-only label="Save as a picture" :icon="Download" :items />
</template>

<template>
  <details>
    <summary>Advanced</summary>
    <div class="stack"><slot /></div>
  </details>
</template>

<style scoped>
summary {
  width: fit-content;
  color: var(--accent);
  font-weight: 550;
  cursor: pointer;
}

.stack {
  margin-top: 10px;
}
</style>

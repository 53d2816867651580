<script setup lang="ts">
import { computed } from 'vue';
import type { Assessment, Violation } from '../../../app/grid/assessment.ts';
import type { Case } from '../../../app/grid/case.ts';
import { formatCount } from '../../../app/report/format.ts';
import { violationColumns } from '../../../app/report/restoration-tables.ts';
import TableCard from '../../tables/TableCard.vue';

const { grid } = defineProps<{ grid: Case; assessment: Assessment }>();
defineEmits<{ pick: [violation: Violation] }>();

// The order of the rows already says what the severity would.
const columns = computed(() => violationColumns(grid).filter(({ key }) => key !== 'severity'));
</script>

<template>
  <TableCard
    title="Violations"
    :columns
    :rows="assessment.violations"
    :open="(violation) => $emit('pick', violation)"
  >
    <template #footer>
      Worst first. Choose one to find it on the diagram.
      <template v-if="assessment.violationCount > assessment.violations.length">
        These are the worst of {{ formatCount(assessment.violationCount) }}.
      </template>
    </template>
  </TableCard>
</template>

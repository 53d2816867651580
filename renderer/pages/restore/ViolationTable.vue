<script setup lang="ts">
import { computed } from 'vue';
import type { Assessment, Violation } from '../../../app/grid/assessment.ts';
import type { Case } from '../../../app/grid/case.ts';
import { formatCount } from '../../../app/report/format.ts';
import { violationColumns } from '../../../app/report/restoration-tables.ts';
import TableCard from '../../tables/TableCard.vue';

const { grid, title = 'Violations' } = defineProps<{
  grid: Case;
  assessment: Pick<Assessment, 'violations' | 'violationCount'>;
  title?: string;
  empty?: string;
}>();
defineEmits<{ pick: [violation: Violation] }>();

// The order of the rows already says what the severity would.
const columns = computed(() => violationColumns(grid).filter(({ key }) => key !== 'severity'));
</script>

<template>
  <TableCard
    :title
    :empty
    help="Worst first. Choose one to find it on the diagram."
    :columns
    :rows="assessment.violations"
    :open="(violation) => $emit('pick', violation)"
  >
    <template v-if="assessment.violationCount > assessment.violations.length" #footer>
      Only the worst {{ assessment.violations.length }} of {{ formatCount(assessment.violationCount) }} are
      kept.
    </template>
  </TableCard>
</template>
